import pytest
from hypothesis import HealthCheck, settings

from mechkit import set_language

settings.register_profile(
    "repeatable",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("repeatable")


@pytest.fixture(autouse=True)
def english_after_each_test():
    yield
    set_language("en")
