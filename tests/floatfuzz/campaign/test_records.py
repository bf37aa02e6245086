"""What the state file holds of a search comes back as it was."""

import dataclasses
import json
import math
import re

import numpy as np
import pytest

from floatfuzz.campaign.fingerprints import terms_of
from floatfuzz.campaign.records.checkpoints import CheckpointRecord, CheckpointSummary
from floatfuzz.campaign.records.fault_models import FaultModelRecord, OperationRecord
from floatfuzz.campaign.records.sweeps import StoredSweep
from floatfuzz.campaign.sweeps import Sweep
from floatfuzz.core.check import Case, Check, Entry, Range
from floatfuzz.core.errors import InternalError
from floatfuzz.core.machine_info import Machine
from floatfuzz.judge.ulp.stats import UlpStats
from floatfuzz.search.progress import CaseRange, Progress
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.fault_models import FaultModel, Stage, models_by_precision, no_fault, plain_fault_models
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.regions import Cell, Histogram
from floatfuzz.triage.splits import Split
from floatfuzz.triage.tally import Bucket, Diagnostics, Tally
from floatoracle.accumulation import find_accumulation
from floatoracle.context import Context
from floatoracle.operations import OPERATIONS

# In each of these examples every field differs from its default, so that a field that is not stored shows.
WIDEST = (1 << 16384) - 1
CONTEXT = dataclasses.replace(
    Context.of("binary64+binary16", "int32", "up", "x86"), accumulation=find_accumulation("bfloat16")
)
MACHINE = Machine("x86_64 Some", "glibc 2.36", (("python", "3.11.7"), ("mylib", "1.0")))
CASE = Case((WIDEST, "0x10", 16), "1e\udc80", 0x11, "raised ValueError")
BUCKET_KEY = BucketKey("value", "a cause", 3, 2, 1)
BUCKET = Bucket(
    7,
    (1, 2, 0, WIDEST, "12"),
    CASE,
    (((1 << 64) - 1, Case((5,), None)),),
    MACHINE,
    "it was right",
    CASE,
    {"a quantity": (-3, 4)},
)
STAGE = Stage(OPERATIONS["convert"], CONTEXT, (-1,))
FAULT_MODEL = FaultModel("a diagnosis", (STAGE,), "a family", True, ("wrapped gap", 32), "a region")
DIAGNOSTICS = Diagnostics(100, ((BUCKET_KEY, 4),), (FAULT_MODEL,), (Split(True, "a quantity", 1, 5, True),))
COLUMNS = (np.array(["1.5", "7"], object), np.array([[1, (1 << 64) - 1], [2, 3]], np.uint64))
ERRORS = UlpStats(9, 8, 2, np.array([math.inf, 0.1]), COLUMNS)
TALLY = Tally(
    cases=50,
    skipped=4,
    unsettled=2,
    unsettled_example="the oracle cannot settle mish(-inf)",
    flags_judged=30,
    flagless=20,
    sampled=40,
    failures=3,
    lost_seconds=1.5,
    buckets={BUCKET_KEY: BUCKET},
    evidence={("tininess", 1): BUCKET},
    diagnostics=DIAGNOSTICS,
    regional_models={BUCKET_KEY: FAULT_MODEL},
    reached=frozenset({"exact", "zero"}),
    layouts=frozenset({("strided", "tried")}),
    culprits={BUCKET_KEY: [CASE.operands]},
    errors=ERRORS,
    bias={"subnormal": 0.125},
    regions=Histogram({Cell(0, 1, 2, 3): 4}),
    worse={(Basis.OUTSIDE_LIMITS, BUCKET_KEY): BUCKET},
)
CASE_RANGE = CaseRange(
    limit=1000,
    handed_out=90,
    done=54,
    under_way={70: 90},
    returned=[(54, 70)],
    tally=TALLY,
    machines=frozenset({MACHINE}),
    seconds=2.5,
    spans=[(1.0, 3.5)],
)
SWEEP = Sweep(
    fingerprint="f00d",
    first_night=2,
    last_night=5,
    reached=900,
    gaps=[(10, 20)],
    judged=800,
    flags_judged=700,
    mismatches=6,
    largest_error=math.inf,
    has_holes=True,
    findings=frozenset({"0badf00d"}),
    evidence={("tininess", 1): CASE.operands},
    machines=frozenset({MACHINE}),
)
CHECK = Check("mylib", OPERATIONS["convert"], CONTEXT)
EXAMPLES = (
    CONTEXT,
    MACHINE,
    CASE,
    BUCKET_KEY,
    BUCKET,
    STAGE,
    FAULT_MODEL,
    DIAGNOSTICS,
    ERRORS,
    TALLY,
    CASE_RANGE,
    SWEEP,
)


def defaults_of(kind):
    """The default of each field that has one."""
    if not dataclasses.is_dataclass(kind):
        return kind._field_defaults
    defaults = {}
    for field in dataclasses.fields(kind):
        if field.default_factory is not dataclasses.MISSING:
            defaults[field.name] = field.default_factory()
        elif field.default is not dataclasses.MISSING:
            defaults[field.name] = field.default
    return defaults


def comparable(value):
    """The value with its arrays as lists, since `UlpStats` has no equality of its own."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.tolist()
    if isinstance(value, Progress | CaseRange | Tally | UlpStats):
        return {name: comparable(part) for name, part in vars(value).items()}
    if type(value) is tuple:
        return tuple(map(comparable, value))
    return value


def through_json(record):
    return type(record).from_json(record.to_json())


def progress_with(series):
    return Progress(
        CHECK, CaseRange(0), series, series, given_up="it hangs", rate=3.0, quickest=0.5, spent=9.0
    )


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: type(example).__name__)
def test_the_examples_set_every_field(example):
    """If this fails, set the new field in the example above, and store it in `campaign/records`."""
    defaults = defaults_of(type(example))
    assert [name for name, default in defaults.items() if getattr(example, name) == default] == []


def test_a_checkpoint_stores_every_field():
    restored = Progress(CHECK, CaseRange(0), CaseRange(None))
    through_json(CheckpointRecord.of(progress_with(CASE_RANGE), outdated=[])).restore(restored)
    at_rest = dataclasses.replace(CASE_RANGE, under_way={}, returned=[(54, 70), (70, 90)], spans=[])
    assert comparable(restored) == comparable(progress_with(at_rest))
    set_afresh = {"check", "given", "cases", "weight"}
    assert vars(restored).keys() - set_afresh <= CheckpointRecord.model_fields.keys()


def test_a_sweep_stores_every_field():
    assert through_json(StoredSweep.of(SWEEP, code_digest="c0de")).restored() == SWEEP


def test_the_failing_cases_of_a_checkpoint_are_read_whatever_else_it_holds():
    stored = json.loads(CheckpointRecord.of(progress_with(CASE_RANGE), outdated=[(3,)]).to_json())
    text = json.dumps(stored | {"sampled": "written by other code"})
    assert CheckpointRecord.from_json(text) is None
    summary = CheckpointSummary.from_json(text)
    assert (set(summary.failing), summary.outdated) == ({CASE.operands, (5,)}, [(3,)])


def test_no_record_or_fingerprint_holds_a_class_name():
    texts = [
        CheckpointRecord.of(progress_with(CASE_RANGE), outdated=[]).to_json(),
        StoredSweep.of(SWEEP, code_digest="c0de").to_json(),
        repr(terms_of(dataclasses.replace(CHECK, domain=(Range(1, WIDEST, "1..2"),)))),
    ]
    capitalised = set(re.findall(r"\b[A-Z][a-z]\w+", " ".join(texts)))
    assert capitalised <= {"Some", "ValueError", "Infinity", "None", "True", "False"}


def test_every_field_of_a_check_is_in_its_fingerprint():
    changes = {
        "target": "other",
        "operation": OPERATIONS["add"],
        "context": CONTEXT.settled(tininess="before"),
        "flags": True,
        "exclude": frozenset({"nan"}),
        "max_ulps": 1.0,
        "entry": Entry(0, 0, "batch"),
        "faithful": True,
        "bound_assumed": True,
        "domain": (Range(1, 2, "1..2"),),
        "views": True,
        "threads": 4,
        "max_abs": 1e-6,
        "lengths": (4,),
    }
    assert changes.keys() == {field.name for field in dataclasses.fields(Check)}
    for name, value in changes.items():
        assert terms_of(dataclasses.replace(CHECK, **{name: value})) != terms_of(CHECK), name
    assert terms_of(dataclasses.replace(CHECK, entry=Entry(3, 4, "scalar"))) == terms_of(CHECK)


@pytest.mark.parametrize(
    ("fmt", "to"),
    [
        ("binary16", "bfloat16"),
        ("x87", "int32"),
        ("float8_e4m3fn", "q8.8-wrap"),
        ("p53", "p24"),
        ("q8.8", "x87"),
    ],
)
def test_every_fault_model_comes_back_as_it_was(fmt, to):
    diagnoses = set()
    for operation in OPERATIONS.values():
        context = Context.of(fmt, to if operation.name == "convert" else None, "up", "x86")
        if not operation.accepts(context.format):
            continue
        check = Check("mylib", operation, context, flags=True)
        models = [no_fault(check), *plain_fault_models(check, context)]
        for ladder in models_by_precision(check, context):
            models += ladder
        for model in models:
            assert through_json(FaultModelRecord.of(model)).restored() == model
            diagnoses.add(model.diagnosis)
    assert any("lines up the addends" in diagnosis for diagnosis in diagnoses) == (fmt != "q8.8")


def test_a_fault_model_that_no_record_describes_is_not_stored_as_a_right_operation():
    with pytest.raises(InternalError, match="a variant of add"):
        OperationRecord.of(dataclasses.replace(OPERATIONS["add"], definition=OPERATIONS["sub"].definition))
