"""`study`: solve the rows that are not yet stored, and analyse them all."""

import shutil
import tempfile
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from ...geometry.errors import InputError
from ..case import Case
from ..files.folder import check_target, locked
from ..result import Outputs, Result
from ..version import FORMAT, VERSION
from .analysis import Analysis, trend_rows
from .plan import Plan, plan_study, row_case
from .store import Store
from .worker import Batch, Outcome, row_key, solve_batch, solver_version

Entry = dict[str, Any]
Progress = Callable[[int, int], None]


def row_folder(number: int) -> str:
    """Where a study keeps the fields of a row, counted from 1."""
    return f"rows/{number}"


def study_case(
    case: Case,
    out: Path | None,
    report: bool,
    jobs: int | None,
    scheduler: str | None,
    keep_fields: bool,
    progress: Progress,
    say: Callable[[str], None],
) -> Result:
    if jobs is not None and (not 1 <= jobs <= 1024 or scheduler):
        raise InputError(
            f"--jobs {jobs}: it must be from 1 to 1024, and cannot go with --scheduler. Change or remove it."
        )
    plan = plan_study(case)
    keep_fields = (keep_fields or plan.study.keep_fields) and plan.study.command in ("run", "cycle")
    # Without a folder, kept fields wait in a temporary one for as long as the result lives.
    scratch = tempfile.TemporaryDirectory(prefix="flankfem-") if keep_fields and out is None else None
    with ExitStack() as stack:
        if out is not None:
            check_target(out)
            stack.enter_context(locked(out, lambda: say(f"Another run is writing to {out}; waiting for it to end.")))
        store = Store(out) if out else Store(Path(scratch.name)) if scratch else None
        rows, keys = _solve_rows(plan, store, keep_fields, jobs, scheduler, progress, say)
        analysis = Analysis(plan, rows)
        filled = _filled(plan) | {
            "study": plan.study.model_dump(mode="json")
            | {"trend_against": plan.trend_against, "trend_of": plan.trend_of}
        }
        document = {
            "format": FORMAT,
            "version": VERSION,
            "command": "study",
            "name": case.name,
            **analysis.entries(),
            "warnings": [*case.notes, *plan.notes, *analysis.warnings()],
            "case": filled,
            "rows": rows,
        }

        def copy_fields(folder: Path, _alive: object = scratch) -> None:
            for number, key in keys.items():
                if store and store.fields(key).is_dir():
                    shutil.copytree(store.fields(key), folder / row_folder(number + 1) / "fields")

        result = Result(
            case,
            document,
            Outputs(
                lambda: (
                    {"study.csv": analysis.tidy()}
                    | ({"trends.csv": trend_rows(document)} if document["trends"] else {})
                ),
                lambda: analysis.pictures(document),
                more=copy_fields if keep_fields else None,
            ),
        )
        if out is not None:
            result.write(out, report)
    return result


def _filled(plan: Plan) -> Entry:
    """The base design with its defaults; if only its rows complete it, as one of them does."""
    try:
        return plan.base.to_dict()
    except InputError:
        return plan.sample.model_dump(mode="json")


def _solve_rows(
    plan: Plan,
    store: Store | None,
    keep_fields: bool,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress,
    say: Callable[[str], None],
) -> tuple[list[Entry], dict[int, str]]:
    command = plan.study.command
    keys: dict[int, str] = {}
    errors: dict[int, str] = {}
    for number, inputs in enumerate(plan.rows):
        try:
            keys[number] = row_key(command, row_case(plan.base, inputs))
        except InputError as fault:
            errors[number] = str(fault)
    documents = store.load(set(keys.values())) if store else {}
    if store and keep_fields:
        documents = {key: document for key, document in documents.items() if store.fields(key).is_dir()}
    if documents:
        say(f"{sum(key in documents for key in keys.values())} of {len(plan.rows)} rows are stored already.")
    todo = sorted({key: number for number, key in keys.items() if key not in documents}.values())
    size = 1 if command in ("run", "cycle") else min(len(todo) // 16 + 1, 50)
    batches = [
        Batch(command, plan.base, [(n, plan.rows[n]) for n in todo[i : i + size]], keep_fields, solver_version())
        for i in range(0, len(todo), size)
    ]
    failures: dict[str, str] = {}
    finished = len(plan.rows) - len(todo)
    progress(finished, len(plan.rows))
    with closing(_outcomes(batches, jobs, scheduler, say)) as stream:
        for outcomes in stream:
            new = {keys[each.number]: each.document for each in outcomes if each.document}
            failures |= {keys[each.number]: each.error for each in outcomes if each.error}
            documents |= new
            if store:
                for each in outcomes:
                    if each.fields is not None:
                        store.add_fields(keys[each.number], each.fields)
                store.add(new)
            finished += len(outcomes)
            progress(finished, len(plan.rows))
    rows = []
    for number, inputs in enumerate(plan.rows):
        error = errors[number] if number in errors else failures.get(keys[number])
        rows.append(
            {
                "inputs": inputs,
                "status": "failed" if error else "ok",
                "error": error,
                "result": None if error else documents[keys[number]],
            }
        )
    return rows, keys


def _outcomes(
    batches: list[Batch], jobs: int | None, scheduler: str | None, say: Callable[[str], None]
) -> Generator[list[Outcome], None, None]:
    if scheduler and batches:
        from .cluster import on_cluster

        yield from on_cluster(batches, scheduler, say)
    elif jobs == 1:
        yield from map(solve_batch, batches)
    elif batches:
        from .pool import on_pool, usable_cores

        yield from on_pool(batches, jobs or usable_cores())


def one_row(case: Case, number: int) -> Case:
    """A row of a study, counted from 1, as a case of its own."""
    plan = plan_study(case)
    if not 1 <= number <= len(plan.rows):
        raise InputError(
            f"--row {number}: it must be from 1 to {len(plan.rows)}. The column `row` of study.csv has them."
        )
    row = row_case(plan.base, plan.rows[number - 1])
    return Case(row.values, row.folder, row.stem, row.notes, row.named_files())
