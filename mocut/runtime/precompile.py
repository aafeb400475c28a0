"""`python -m mocut.runtime.precompile` compiles every kernel now, on all cores, so that no job has to."""

from mocut.runtime.compiled import kernels_in, load_kernels

if __name__ == "__main__":
    kernels_in(["mocut"])
    load_kernels()
