"""Method `nsga2`: NSGA-II with the memetic operators, or with the paper's."""

from mocut.ga import grouping, paper_nsga2
from mocut.ga.memetic import method as memetic
from mocut.ga.parameters import Nsga2Parameters
from mocut.method import Method, Search
from mocut.model.result import Stopped


def run(search: Search, parameters: Nsga2Parameters) -> Stopped | None:
    if parameters.operators == "paper":
        grouping.check_job(search.job, "method 'nsga2' with the paper's operators")
        return paper_nsga2.run(search)
    with search.expecting(memetic.kernels(search), parameters.threads):
        return memetic.run(search, parameters)


METHOD = Method(run, Nsga2Parameters)
