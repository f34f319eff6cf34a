import os
from types import SimpleNamespace

from routerd import InputError
from routerd.sweep.workers import open_workers


def refuse(control):
    raise InputError("no such link")


def test_any_job_is_played_unpickled_and_fails_alone():
    plays = {
        "fine": lambda control: [1, 2],
        "refused": refuse,
        "raises": lambda control: 1 / 0,
        "dies": lambda control: os._exit(3),
    }
    with open_workers(2, None, print) as workers:
        batches = workers(SimpleNamespace(key=key, play=play) for key, play in plays.items())
        outcomes = {key: outcome for batch in batches for key, outcome in batch.items()}
    assert (outcomes["fine"], outcomes["refused"]) == ([1, 2], "no such link")
    assert "ZeroDivisionError" in outcomes["raises"]
    assert "died (status 3)" in outcomes["dies"]
