import os

from hypothesis import HealthCheck, Phase, settings

# Every core has a worker, so BLAS's own threads would only spin on the others'.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
    # An example may be a whole case, so shrinking a failure would take minutes.
    phases=[Phase.explicit, Phase.generate],
)
settings.load_profile("seeded")
