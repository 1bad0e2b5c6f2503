"""rapidocr's recognition network, trimmed as it loads to what reading figures needs."""

import threading
import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
import onnx
import onnxruntime
from onnx import helper, numpy_helper

from tablegen.collate.scan.clean import Array, Pixels
from tablegen.errors import TablegenError

__all__ = ["STEP_PX", "UNREAD", "Network", "model_path", "network"]

STEP_PX = 8  # The network reports once for every 8 px of its input.
UNREAD = "ʔ"  # a letter that is not named
# Scoring all 18 000 symbols is a sixth of the work. A few of the other scripts' are kept,
# so that a Chinese character finds something more like itself than a digit.
NAMED_SYMBOLS = "°º·•×−–—′″’‘“”´。、〇一十〔〕ΟοОоıīĪōŌ⁰¹²³⁴⁵⁶⁷⁸⁹⁻∞"
ONE_OTHER_IN = 16

_loading = threading.Lock()


class Network(NamedTuple):
    session: onnxruntime.InferenceSession
    alphabet: tuple[str, ...]  # The first symbol is the blank between characters.

    def odds(self, line: Pixels) -> Array:
        """The probability of each symbol at each step along a picture of one line."""
        paper = np.broadcast_to(line / np.float32(127.5) - 1, (1, 3, *line.shape))
        odds: Array = self.session.run(None, {self.session.get_inputs()[0].name: paper})[0][0]
        return odds


def model_path() -> Path:
    """The network that ships in rapidocr's wheel. Its own loader might download, so is not used."""
    package = find_spec("rapidocr")
    folder = Path(package.origin).parent if package and package.origin else None
    models = sorted(folder.glob("models/*_rec_*.onnx")) if folder else []
    if not models:
        raise TablegenError("rapidocr's model is missing: pip install --force-reinstall rapidocr")
    return models[-1]


def network() -> Network:
    """The one copy that all threads share."""
    with _loading:
        return _load()


@cache
def _load() -> Network:
    model = onnx.load(model_path())
    listed = next(entry.value for entry in model.metadata_props if entry.key == "character")
    symbols = [" ", *listed.splitlines(), " "]
    narrow = [unicodedata.normalize("NFKC", s) if "！" <= s <= "～" else s for s in symbols]
    names = [s if s.isascii() or s in NAMED_SYMBOLS else UNREAD for s in narrow]
    kept = [i for i, name in enumerate(names) if name != UNREAD or i % ONE_OTHER_IN == 0]
    _keep_symbols(model.graph, kept, len(symbols))
    _allow_any_height(model.graph)
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1  # Pages share out the cores.
    options.enable_mem_pattern = False  # It would keep a plan for every width of input.
    options.log_severity_level = 3
    providers = ["CPUExecutionProvider"]
    session = onnxruntime.InferenceSession(model.SerializeToString(), options, providers)
    return Network(session, tuple(names[i] for i in kept))


def _keep_symbols(graph: onnx.GraphProto, kept: list[int], count: int) -> None:
    """Cut down the last layer, whose weights are those with an entry for every symbol."""
    constants = [node.attribute[0].t for node in graph.node if node.op_type == "Constant"]
    for weights in (*graph.initializer, *constants):
        if weights.dims[-1:] == [count]:
            fewer = numpy_helper.to_array(weights)[..., kept]
            weights.CopyFrom(numpy_helper.from_array(fewer, weights.name))
    graph.output[0].type.tensor_type.ClearField("shape")


def _allow_any_height(graph: onnx.GraphProto) -> None:
    """Only the pooling of its three last rows ties it to 48 px: average however many there are."""
    index, pool = next((i, n) for i, n in enumerate(graph.node) if n.op_type == "AveragePool")
    for attribute in pool.attribute:
        if attribute.name in ("kernel_shape", "strides"):
            attribute.ints[0] = 1
    rows, pool.input[0] = pool.input[0], "one_row"
    graph.node.insert(index, helper.make_node("ReduceMean", [rows], ["one_row"], axes=[2]))
    graph.input[0].type.tensor_type.shape.dim[2].dim_param = "height"
    graph.ClearField("value_info")
