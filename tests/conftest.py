import asyncio
import signal

import pytest

from routerd.runtime.containers.image import BASE_VARIABLE, ensure_image
from tests.daemons import base_image

# A script's background job ignores Ctrl-C, and commands that tests start would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Browsers and containers are slow. The latter share one engine and image, so take turns."""
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.soak)
        if item.get_closest_marker("containers"):
            item.add_marker(pytest.mark.soak)
            item.add_marker(pytest.mark.xdist_group("docker"))


@pytest.fixture(scope="session")
def image(tmp_path_factory):
    """The containers' image. A first build takes minutes, so no test has to wait for it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(BASE_VARIABLE, base_image())
        asyncio.run(ensure_image(tmp_path_factory.mktemp("image")))
        yield


@pytest.fixture
def runtime(request):
    """For `indirect` parameters. The image is built before the test's own time begins."""
    if request.param == "compose":
        request.getfixturevalue("image")
    return request.param
