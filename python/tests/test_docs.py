"""The examples in the docstrings."""

import doctest
import importlib
import importlib.metadata
import pkgutil

import numpy as np

import lcis


def test_examples_run():
    modules = [importlib.import_module(f"lcis.{module.name}") for module in pkgutil.iter_modules(lcis.__path__)]
    results = [doctest.testmod(module, extraglobs={"lcis": lcis, "np": np}) for module in [lcis, *modules]]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) >= len(lcis.__all__)


def test_the_version_is_the_distributions():
    assert lcis.__version__ == importlib.metadata.version("lcis")
