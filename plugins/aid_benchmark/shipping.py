"""Pickling estimators and tasks so that another process can load them, wherever they were made."""

import io
import sys
from contextlib import ExitStack
from types import FunctionType
from typing import Any

import cloudpickle


def pickled(item: object) -> bytes:
    """Like `pickle.dumps`, but code that another process could not import goes along.

    cloudpickle does that for scripts, notebooks and closures. This adds the modules that were
    loaded from a path, as pytest may load tests.
    """
    with ExitStack() as stack:

        class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
            def reducer_override(self, obj: Any) -> Any:
                if isinstance(obj, type | FunctionType) and _needs_registering(obj.__module__):
                    module = sys.modules[obj.__module__]
                    cloudpickle.register_pickle_by_value(module)
                    stack.callback(cloudpickle.unregister_pickle_by_value, module)
                return super().reducer_override(obj)

        Pickler(stream := io.BytesIO()).dump(item)
    return stream.getvalue()


def _needs_registering(module: str | None) -> bool:
    if module is None or module == "__main__" or module not in sys.modules:
        return False
    if module in cloudpickle.list_registry_pickle_by_value():
        return False
    package = module.partition(".")[0]
    return not any(finder.find_spec(package, None) for finder in sys.meta_path)
