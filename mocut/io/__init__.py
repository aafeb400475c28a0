"""Reading jobs and plans, and writing results and cut lists."""

from mocut.io.comparison_tables import write_tables
from mocut.io.cut_list import write_cut_list
from mocut.io.job_format import job_from_json, job_json
from mocut.io.json_text import to_json
from mocut.io.reading import read_job, read_jobs
from mocut.io.result_format import result_from_json, result_json
from mocut.io.results import read_plan, read_plans, read_result, read_results, write_result
from mocut.io.store import write_store

__all__ = [
    "job_from_json",
    "job_json",
    "read_job",
    "read_jobs",
    "read_plan",
    "read_plans",
    "read_result",
    "read_results",
    "result_from_json",
    "result_json",
    "to_json",
    "write_cut_list",
    "write_result",
    "write_store",
    "write_tables",
]
