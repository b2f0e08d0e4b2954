"""Jobs on a local cluster give what one process gives, whatever happens to the workers."""

import os
import signal

import pytest
from distributed import Client, LocalCluster

import eliminant as el
from eliminant import distributed

A = "(3*x + 1000*y - 7)^9 + x*y"
B = "(x*y - 12345)^7 - y^3 + 2"


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster) as client:
        yield client


@pytest.mark.parametrize(
    ("a", "b", "keywords"),
    [
        (A, B, {}),
        ("(y - 3^500)^5 + 1", "7*y^4 - 2^900", {}),
        # The leading coefficient vanishes at the first points.
        ("x*(x - 1)*y^3 + z*y + 1/2", "y^2/3 - x*z", {}),
        ("x*(x - 1)*y^3 + y + 1", "y^2 - x^5", {"mod": 2**89 - 1}),
        # There are too few points.
        ("x*y^3 + y + 1", "y^2 - x^5", {"mod": 3}),
        ("y^2/a + x", "y - x/(a + 1)", {"params": "a"}),
        ("y^2 - 1", "y - 1", {}),
        ("y + x", "0", {}),
    ],
)
def test_resultants(client, a, b, keywords):
    assert distributed.resultant(client, a, b, "y", **keywords) == el.resultant(a, b, "y", **keywords)


@pytest.mark.parametrize(
    "matrix", ["[[x^3, 1/2, y], [2^200, x, 0], [y/3, 1, x*y]]", [[3**400, 1], [-5, 7**300]], [[0]], []]
)
def test_determinants(client, matrix):
    assert distributed.det(client, matrix) == el.det(matrix)


@pytest.mark.parametrize("system", ["x^2 + 3^90*y*z - 1, y^2 - x/7 + z, z^2 + 5*x*y - 2", "x, x + 1", "0", "x*y - 1"])
def test_bases(client, system):
    assert distributed.groebner(client, system, order="lex") == el.groebner(system, order="lex")


def test_a_killed_worker_costs_only_its_images(client):
    victims = list(client.run(os.getpid).values())[:1]
    arrived = []

    def kill(stage, done, total):
        arrived.append(done)
        if done == 3 and victims:
            os.kill(victims.pop(), getattr(signal, "SIGKILL", signal.SIGTERM))

    assert distributed.resultant(client, A, B, "y", progress=kill) == el.resultant(A, B, "y")
    assert not victims and arrived[:10] == list(range(1, 11))
    client.wait_for_workers(2)


def test_a_stopped_job_goes_on_from_its_stored_images(client, tmp_path):
    def stop(stage, done, total):
        if done == 10:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        distributed.resultant(client, A, B, "y", store=tmp_path, progress=stop)
    images = list(tmp_path.glob("*/*"))
    assert len(images) == 10
    images[0].write_bytes(images[0].read_bytes()[:-1])

    arrived = []
    found = distributed.resultant(client, A, B, "y", store=tmp_path, progress=lambda *report: arrived.append(report[1]))
    assert found == el.resultant(A, B, "y") and arrived[0] == 10
    # Another job does not take these images for its own, and the same one needs no more.
    assert distributed.resultant(client, A, "y - x", "y", store=tmp_path) == el.resultant(A, "y - x", "y")
    assert distributed.resultant(client, A, B, "y", store=tmp_path, progress=pytest.fail) == found


def test_errors_of_workers_and_of_input_reach_the_caller(client):
    with pytest.raises(el.LimitError):
        distributed.resultant(client, A, B, "y", memory=1)
    with pytest.raises(el.UnsupportedError, match="prime field"):
        distributed.det(client, "[[x]]", over="GF(4)")
