"""Rat43, from the Statistical Reference Datasets of the US National Institute of Standards and
Technology (NIST), which certifies the fit.

They are the dry weight of onion bulbs and tops against growing time, from D. A. Ratkowsky,
Nonlinear Regression Modeling (Marcel Dekker, 1983). The model is b1 / (1 + exp(b2 - b3 t))^(1/b4).
"""

TIME = tuple(range(1, 16))
WEIGHT = (
    *(16.08, 33.83, 65.80, 97.20, 191.55, 326.20, 386.87, 520.53),
    *(590.03, 651.92, 724.93, 699.56, 689.96, 637.56, 717.41),
)
PARAMETERS = (6.9964151270e2, 5.2771253025, 7.5962938329e-1, 1.2792483859)
STANDARD_DEVIATIONS = (1.6302297817e1, 2.0828735829, 1.9566123451e-1, 6.8761936385e-1)
SUM_OF_SQUARES = 8.7864049080e3

# MGH10, from the same collection, which credits R. R. Meyer (1970). Its model is
# b1 exp(b2 / (x + b3)).
MGH10_X = tuple(range(50, 126, 5))
MGH10_Y = (
    *(34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744),
    *(8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872),
)
MGH10_PARAMETERS = (5.6096364710e-3, 6.1813463463e3, 3.4522363462e2)
MGH10_SUM_OF_SQUARES = 8.7945855171e1
