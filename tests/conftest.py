from hypothesis import HealthCheck, Phase, settings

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
