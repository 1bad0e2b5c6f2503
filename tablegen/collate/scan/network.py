"""rapidocr's recognition network, trimmed as it loads to what reading figures needs."""

import threading
import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import onnxruntime
from google.protobuf import descriptor_pb2, message_factory

from tablegen.collate.scan.clean import Array, Pixels
from tablegen.errors import TablegenError

__all__ = ["STEP_PX", "UNREAD", "Network", "model_path", "network"]

STEP_PX = 8  # The network reports once for every 8 px of its input.
UNREAD = "ʔ"  # a letter that is not named
# Scoring all 18 000 symbols is a sixth of the work. A few of the other scripts' are kept,
# so that a Chinese character finds something more like itself than a digit.
NAMED_SYMBOLS = "°º·•×−–—′″’‘“”´。、〇一十〔〕ΟοОоıīĪōŌ⁰¹²³⁴⁵⁶⁷⁸⁹⁻∞"
ONE_OTHER_IN = 16

# The fields of the ONNX format that are edited, with their numbers; protobuf keeps the rest.
# The package onnx has them all, but takes longer to import than a small page takes to read.
ONNX_FIELDS = {
    "Model": "Graph graph 7, Entry metadata 14",
    "Entry": "string key 1, string value 2",
    "Graph": "Node node 1, Tensor initializer 5, Value input 11, Value output 12, Value inner 13",
    "Node": "string input 1, string output 2, string op_type 4, Attribute attribute 5",
    "Attribute": "string name 1, Tensor tensor 5, int64 ints 8, int64 type 20",
    "Tensor": "int64 dims 1, bytes raw_data 9",
    "Value": "Type type 2",
    "Type": "TensorType tensor_type 1",
    "TensorType": "bytes shape 2",
}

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
    model = _parsed(model_path().read_bytes())
    listed = next(entry.value[0] for entry in model.metadata if entry.key == ["character"])
    symbols = [" ", *listed.splitlines(), " "]
    narrow = [unicodedata.normalize("NFKC", s) if "！" <= s <= "～" else s for s in symbols]
    names = [s if s.isascii() or s in NAMED_SYMBOLS else UNREAD for s in narrow]
    kept = [i for i, name in enumerate(names) if name != UNREAD or i % ONE_OTHER_IN == 0]
    _keep_symbols(model.graph[0], kept, len(symbols))
    _allow_any_height(model.graph[0])
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1  # Pages share out the cores.
    options.enable_mem_pattern = False  # It would keep a plan for every width of input.
    options.log_severity_level = 3
    providers = ["CPUExecutionProvider"]
    session = onnxruntime.InferenceSession(model.SerializeToString(), options, providers)
    return Network(session, tuple(names[i] for i in kept))


def _parsed(data: bytes) -> Any:
    """An ONNX model, in which every one of ONNX_FIELDS is a list."""
    schema = descriptor_pb2.FileDescriptorProto(name="onnx")
    for message, fields in ONNX_FIELDS.items():
        add = schema.message_type.add(name=message).field.add
        for kind, name, number in map(str.split, fields.split(",")):
            typed = {"type_name": kind} if kind in ONNX_FIELDS else {"type": f"TYPE_{kind.upper()}"}
            add(name=name, number=int(number), label="LABEL_REPEATED", **typed)
    return message_factory.GetMessages([schema])["Model"].FromString(data)


def _keep_symbols(graph: Any, kept: list[int], count: int) -> None:
    """Cut down the last layer, whose weights are those with an entry for every symbol."""
    constants = [t for node in graph.node for given in node.attribute for t in given.tensor]
    for weights in (*graph.initializer, *constants):
        if weights.dims[-1:] == [count]:
            rows = np.frombuffer(weights.raw_data[0], np.float32).reshape(-1, count)
            weights.raw_data[0], weights.dims[-1] = rows[:, kept].tobytes(), len(kept)


def _allow_any_height(graph: Any) -> None:
    """Only the pooling of its three last rows ties it to 48 px: average however many there are."""
    pool = next(node for node in graph.node if node.op_type == ["AveragePool"])
    sizes = [given for given in pool.attribute if given.name[0] in ("kernel_shape", "strides")]
    for size in sizes:
        size.ints[0] = 1
    mean = graph.node.add(op_type=["ReduceMean"], input=pool.input, output=["one_row"])
    mean.attribute.add(name=["axes"], ints=[2], type=sizes[0].type)
    pool.input[0] = "one_row"
    for value in (*graph.input, *graph.output, *graph.inner):
        value.type[0].tensor_type[0].ClearField("shape")
