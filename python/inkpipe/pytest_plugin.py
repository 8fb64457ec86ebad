# SPDX-License-Identifier: MIT
"""`pytest --inkpipe` runs the tests on inkpipe."""
import pytest

from . import Error, _native, activate

_RENDERER = pytest.StashKey[str]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("inkpipe").addoption(
        "--inkpipe", action="store_true", help="render OpenGL on the CPU with inkpipe")


def _select(config: pytest.Config) -> None:
    try:
        activate()
        config.stash[_RENDERER] = _native.renderer()
    except Error as error:
        raise pytest.UsageError(f"--inkpipe: {error}") from error


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    """A conftest.py may import OpenGL, so this cannot wait for pytest_configure."""
    if early_config.known_args_namespace.inkpipe:
        _select(early_config)


def pytest_report_header(config: pytest.Config) -> list[str]:
    return [f"OpenGL renderer: {config.stash[_RENDERER]}"] if _RENDERER in config.stash else []
