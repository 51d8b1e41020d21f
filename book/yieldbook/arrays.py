"""The type of the arrays that the chapters' helpers pass around."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
