"""The finite-element peer: a study file solved by DOLFINx, sharing no code with the product."""
import os

# The peer is timed in processor seconds, and idle BLAS threads spin. This must be set before NumPy loads.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
