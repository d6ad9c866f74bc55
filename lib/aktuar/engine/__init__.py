"""Posts, and the graph of figures that a rule set and a case make of them."""

from aktuar.engine.figure import Figure, Kind, Title, canonical, is_working, labels_figure, number_of, workings
from aktuar.engine.graph import Layout, Model, Parts
from aktuar.engine.posts import Post, Reference, RuleSet, carried, or_nothing, post, summed_rows, together, variant
from aktuar.engine.scenario import Scenario
from aktuar.engine.steps import step
