"""The engine that comes with tablegen: PaddleOCR's recognition network, from rapidocr's wheel."""

import contextlib
import hashlib
import threading
import unicodedata
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from zipfile import BadZipFile

import numpy as np
import onnxruntime

from tablegen.errors import TablegenError
from tablegen.files import cache_folder, writing
from tablegen.ocr.engine import UNNAMED_LETTER, LineScores
from tablegen.ocr.image.clean import Array, Pixels

if TYPE_CHECKING:
    import onnx

__all__ = ["PaddleNetwork"]

# Scoring all 18 000 symbols is a sixth of the work, so figures are read with ASCII and these.
FIGURE_SYMBOLS = "°º·•×−–—′″’‘“”´。、〇一十〔〕ΟοОоıīĪōŌ⁰¹²³⁴⁵⁶⁷⁸⁹⁻∞"
# A few others are kept, so that a Chinese character finds something more like itself than a digit.
ONE_OTHER_IN = 16
_CACHE_FAULTS = (OSError, RuntimeError, ValueError, EOFError, KeyError, BadZipFile, TablegenError)


class _Classifier(NamedTuple):
    """The network's last layer. It is applied here, so that its alphabet can be chosen."""

    alphabet: tuple[str, ...]
    weights: Array
    biases: Array

    def scores(self, features: Array) -> LineScores:
        logits = features @ self.weights + self.biases
        # Without the floor there would be subnormal numbers, which are slow to multiply.
        powers = np.exp(np.maximum(logits - logits.max(axis=1, keepdims=True), -30))
        return LineScores(self.alphabet, powers / powers.sum(axis=1, keepdims=True))

    def for_figures(self) -> "_Classifier":
        names = [s if s.isascii() or s in FIGURE_SYMBOLS else UNNAMED_LETTER for s in self.alphabet]
        kept = [i for i, s in enumerate(names) if s != UNNAMED_LETTER or i % ONE_OTHER_IN == 0]
        weights = np.ascontiguousarray(self.weights[:, kept])
        return _Classifier(tuple(names[i] for i in kept), weights, self.biases[kept])


class _Loaded(NamedTuple):
    session: onnxruntime.InferenceSession
    for_any_script: _Classifier
    for_figures: _Classifier


class PaddleNetwork:
    """The default `Engine`. It loads its model on first use, so a fully cached run never does."""

    step_px = 8

    def __init__(self) -> None:
        self._path = _model_path()
        self.name = f"{self._path.name} {self._path.stat().st_size}"
        self._loading = threading.Lock()
        self._loaded: _Loaded | None = None

    def score_lines(self, lines: Sequence[Pixels], *, any_script: bool = False) -> list[LineScores]:
        with self._loading:
            loaded = self._loaded = self._loaded or _load(self._path)
        greys = np.stack(lines)[:, None] / np.float32(127.5) - 1
        (features,) = loaded.session.run(None, {"line": greys.repeat(3, axis=1)})
        classifier = loaded.for_any_script if any_script else loaded.for_figures
        return list(map(classifier.scores, features))


def _model_path() -> Path:
    """Find the model without rapidocr's own loader, which might download one."""
    package = find_spec("rapidocr")
    folder = Path(package.origin).parent if package and package.origin else None
    models = sorted(folder.glob("models/*_rec_*.onnx")) if folder else []
    if not models:
        raise TablegenError("rapidocr's model is missing: pip install --force-reinstall rapidocr")
    return models[-1]


def _load(path: Path) -> _Loaded:
    graph, classifier = _edited_model(path)
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1  # Lines share out the cores.
    options.enable_mem_pattern = False  # It would keep a plan for every width of input.
    options.log_severity_level = 3
    providers = ["CPUExecutionProvider"]
    session = onnxruntime.InferenceSession(graph, options, providers)
    return _Loaded(session, classifier, classifier.for_figures())


def _edited_model(path: Path) -> tuple[bytes, _Classifier]:
    """Edit the model, or fetch the edit from the cache: importing onnx costs as much as a page."""
    version = hashlib.sha256(Path(__file__).read_bytes() + f"{path.stat().st_size}".encode())
    name = f"scans/{path.stem}-{version.hexdigest()[:16]}.npz"
    with contextlib.suppress(*_CACHE_FAULTS), np.load(cache_folder() / name) as kept:
        alphabet = tuple(kept["alphabet"].tolist())
        return kept["graph"].tobytes(), _Classifier(alphabet, kept["weights"], kept["biases"])
    import onnx

    model = onnx.load(path)
    classifier = _detach_classifier(model)
    _allow_any_height(model.graph)
    graph = model.SerializeToString()
    with contextlib.suppress(*_CACHE_FAULTS), writing(cache_folder() / name) as file:
        np.savez(file, graph=np.frombuffer(graph, np.uint8), **classifier._asdict())
    return graph, classifier


def _detach_classifier(model: "onnx.ModelProto") -> _Classifier:
    """Cut the graph before its last matrix product, and return the layer that was cut off."""
    from onnx import TensorProto, helper, numpy_helper

    graph = model.graph
    last = max(index for index, node in enumerate(graph.node) if node.op_type == "MatMul")
    product, addition = graph.node[last : last + 2]
    features = product.input[0]
    tensors = {tensor.name: tensor for tensor in graph.initializer}
    weights, biases = (tensors[node.input[1]] for node in (product, addition))
    listed = next(entry.value for entry in model.metadata_props if entry.key == "character")
    alphabet = tuple(map(_half_width, [" ", *listed.splitlines(), " "]))
    classifier = _Classifier(alphabet, *map(numpy_helper.to_array, (weights, biases)))
    del graph.node[last:]
    graph.initializer.remove(weights)
    graph.initializer.remove(biases)
    graph.output[0].CopyFrom(helper.make_tensor_value_info(features, TensorProto.FLOAT, None))
    return classifier


def _half_width(symbol: str) -> str:
    return unicodedata.normalize("NFKC", symbol) if "！" <= symbol <= "～" else symbol


def _allow_any_height(graph: "onnx.GraphProto") -> None:
    """Only the pooling of its last three rows ties it to 48 px: average however many there are."""
    from onnx import TensorProto, helper

    index, pool = next((i, n) for i, n in enumerate(graph.node) if n.op_type == "AveragePool")
    for attribute in pool.attribute:
        if attribute.name in ("kernel_shape", "strides"):
            attribute.ints[0] = 1
    graph.node.insert(index, helper.make_node("ReduceMean", pool.input, ["one_row"], axes=[2]))
    pool.input[0] = "one_row"
    graph.node.insert(0, helper.make_node("Identity", ["line"], [graph.input[0].name]))
    graph.input[0].CopyFrom(helper.make_tensor_value_info("line", TensorProto.FLOAT, None))
    del graph.value_info[:]  # The shapes that it records are those for 48 px.
