"""A. H. Gandomi and X.-S. Yang.

"Chaotic bat algorithm", Journal of Computational Science 5(2) (2014), 224-232.
Our text stops partway through section 2, and they report no results.
"""

WAVELENGTHS = (2, 14)  # section 2: in millimetres, for calls of 150 and 25 kHz
VARIANTS, MAPS = 4, 13  # the abstract
