import numpy as np

from aktuar.engine.steps import step


def test_a_step_is_done_once_for_equal_inputs_whether_or_not_they_are_one_object():
    calls = []

    @step
    def added(first, second):
        calls.append(first)
        return (first + second).sum()

    ones = np.ones(3)
    assert [added(ones, ones), added(ones, ones.copy())] == [6, 6] and len(calls) == 1
    assert added(ones, 2 * ones) == 9
