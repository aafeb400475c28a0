import subprocess
import sys


def test_an_easy_job_loads_no_heavy_library_and_leaves_them_importable():
    code = (
        "import sys, mocut; mocut.solve(mocut.Job(10, {3: 4, 4: 2}));"
        "print([name for name in ('pymoo', 'plotly', 'pulp', 'scipy.linalg') if name in sys.modules]);"
        "import scipy.linalg.cython_blas"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"
