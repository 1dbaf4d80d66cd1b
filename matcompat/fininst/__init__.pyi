"""MATLAB's option pricers. Written by tools/make_stub.py; edit the descriptions instead."""

from typing import Any

from matcompat.conventions.kinds import DateLike, RealLike, ScalarLike, TextLike

__all__ = [
    "optByBatesFFT",
    "optByBatesNI",
    "optByHestonFFT",
    "optByHestonNI",
    "optByMertonFFT",
    "optByMertonNI",
    "optSensByBatesFFT",
    "optSensByBatesNI",
    "optSensByHestonFFT",
    "optSensByHestonNI",
    "optSensByMertonFFT",
    "optSensByMertonNI",
]

def optByBatesFFT(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike | None,
    V0: ScalarLike,
    ThetaV: ScalarLike,
    Kappa: ScalarLike,
    SigmaV: ScalarLike,
    RhoSV: ScalarLike,
    MeanJ: ScalarLike,
    JumpVol: ScalarLike,
    JumpFreq: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    VolRiskPremium: ScalarLike = ...,
    LittleTrap: ScalarLike = ...,
    NumFFT: ScalarLike = ...,
    CharacteristicFcnStep: ScalarLike = ...,
    LogStrikeStep: ScalarLike = ...,
    DampingFactor: ScalarLike = ...,
    Quadrature: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices under Bates's 1996 model, by the FFT.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    This is MATLAB's discrete sum on a grid of strikes, interpolated in log-strike. At the defaults
    it can be far from the model's value, which the NI function gives. An empty `Strike` (``[]`` or
    None) returns the whole grid. With `nargout` one more than the outputs asked for, the strikes
    come last, as StrikeOut.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    V0 : float
        The initial variance (not volatility), 0 or more.
    ThetaV : float
        The long-run variance, 0 or more.
    Kappa : float
        The variance's speed of mean reversion, 0 or more.
    SigmaV : float
        The volatility of the variance, 0 or more.
    RhoSV : float
        The correlation of the asset and its variance, -1 to 1.
    MeanJ : float
        The mean of the relative jump J (not of ln(1 + J)), above -1.
    JumpVol : float
        The standard deviation of ln(1 + J), 0 or more.
    JumpFreq : float
        Jumps a year, 0 or more.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        The prices.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    VolRiskPremium : float, default 0
        Added to the speed of mean reversion, while ``Kappa * ThetaV`` stays.
    LittleTrap : bool, default True
        MATLAB's choice between two formulas. Here both give the model's value.
    NumFFT : int, default 4096
        The points of the grid, 2 to 4,194,304.
    CharacteristicFcnStep : float, default 0.01
        The step of the sum over the characteristic function.
    LogStrikeStep : float, default 2 pi / (NumFFT * CharacteristicFcnStep)
        The grid's step. Any other value than the default means the fractional FFT.
    DampingFactor : float, default 1.5
        Carr and Madan's alpha. Where the moment of order alpha + 1 does not exist, the sum is
        returned with a warning.
    Quadrature : {'simpson', 'trapezoidal'}, default 'simpson'
        The sum's weights.
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Price, StrikeOut = optByBatesFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [],
    ...     0.04, 0.05, 1.0, 0.2, -0.7, 0.02, 0.08, 2, DividendYield=0.02, nargout=2)
    >>> Price.shape, float(StrikeOut[2048]), float(Price[2048].round(4))
    ((4096,), 80.0, 5.3484)
    """

def optByBatesNI(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike,
    V0: ScalarLike,
    ThetaV: ScalarLike,
    Kappa: ScalarLike,
    SigmaV: ScalarLike,
    RhoSV: ScalarLike,
    MeanJ: ScalarLike,
    JumpVol: ScalarLike,
    JumpFreq: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    VolRiskPremium: ScalarLike = ...,
    LittleTrap: ScalarLike = ...,
    AbsTol: ScalarLike = ...,
    RelTol: ScalarLike = ...,
    IntegrationRange: RealLike = ...,
    Framework: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices under Bates's 1996 model.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    The method is numerical integration of the characteristic function.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    V0 : float
        The initial variance (not volatility), 0 or more.
    ThetaV : float
        The long-run variance, 0 or more.
    Kappa : float
        The variance's speed of mean reversion, 0 or more.
    SigmaV : float
        The volatility of the variance, 0 or more.
    RhoSV : float
        The correlation of the asset and its variance, -1 to 1.
    MeanJ : float
        The mean of the relative jump J (not of ln(1 + J)), above -1.
    JumpVol : float
        The standard deviation of ln(1 + J), 0 or more.
    JumpFreq : float
        Jumps a year, 0 or more.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        The prices.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    VolRiskPremium : float, default 0
        Added to the speed of mean reversion, while ``Kappa * ThetaV`` stays.
    LittleTrap : bool, default True
        MATLAB's choice between two formulas. Here both give the model's value.
    AbsTol : float, default 1e-10
        Each integral is within ``max(AbsTol, RelTol * |integral|)``, in units of the larger of the
        discounted asset price and strike.
    RelTol : float, default 1e-6
        See `AbsTol`.
    IntegrationRange : two floats, default [1e-9, inf]
        Taken literally, as in MATLAB. ``[0, inf]`` gives the model's exact value.
    Framework : {'heston1993', 'lewis2001'}, default 'heston1993'
        The Fourier representation.
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Price = optByBatesNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, 0.02, 0.08, 2, DividendYield=0.02)
    >>> round(Price, 4)
    5.3484
    """

def optByHestonFFT(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike | None,
    V0: ScalarLike,
    ThetaV: ScalarLike,
    Kappa: ScalarLike,
    SigmaV: ScalarLike,
    RhoSV: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    VolRiskPremium: ScalarLike = ...,
    LittleTrap: ScalarLike = ...,
    NumFFT: ScalarLike = ...,
    CharacteristicFcnStep: ScalarLike = ...,
    LogStrikeStep: ScalarLike = ...,
    DampingFactor: ScalarLike = ...,
    Quadrature: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices under Heston's 1993 model, by the FFT.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    This is MATLAB's discrete sum on a grid of strikes, interpolated in log-strike. At the defaults
    it can be far from the model's value, which the NI function gives. An empty `Strike` (``[]`` or
    None) returns the whole grid. With `nargout` one more than the outputs asked for, the strikes
    come last, as StrikeOut.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    V0 : float
        The initial variance (not volatility), 0 or more.
    ThetaV : float
        The long-run variance, 0 or more.
    Kappa : float
        The variance's speed of mean reversion, 0 or more.
    SigmaV : float
        The volatility of the variance, 0 or more.
    RhoSV : float
        The correlation of the asset and its variance, -1 to 1.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        The prices.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    VolRiskPremium : float, default 0
        Added to the speed of mean reversion, while ``Kappa * ThetaV`` stays.
    LittleTrap : bool, default True
        MATLAB's choice between two formulas. Here both give the model's value.
    NumFFT : int, default 4096
        The points of the grid, 2 to 4,194,304.
    CharacteristicFcnStep : float, default 0.01
        The step of the sum over the characteristic function.
    LogStrikeStep : float, default 2 pi / (NumFFT * CharacteristicFcnStep)
        The grid's step. Any other value than the default means the fractional FFT.
    DampingFactor : float, default 1.5
        Carr and Madan's alpha. Where the moment of order alpha + 1 does not exist, the sum is
        returned with a warning.
    Quadrature : {'simpson', 'trapezoidal'}, default 'simpson'
        The sum's weights.
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Price, StrikeOut = optByHestonFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [],
    ...     0.04, 0.05, 1.0, 0.2, -0.7, DividendYield=0.02, nargout=2)
    >>> Price.shape, float(StrikeOut[2048]), float(Price[2048].round(4))
    ((4096,), 80.0, 4.7008)
    """

def optByHestonNI(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike,
    V0: ScalarLike,
    ThetaV: ScalarLike,
    Kappa: ScalarLike,
    SigmaV: ScalarLike,
    RhoSV: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    VolRiskPremium: ScalarLike = ...,
    LittleTrap: ScalarLike = ...,
    AbsTol: ScalarLike = ...,
    RelTol: ScalarLike = ...,
    IntegrationRange: RealLike = ...,
    Framework: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices under Heston's 1993 model.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    The method is numerical integration of the characteristic function.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    V0 : float
        The initial variance (not volatility), 0 or more.
    ThetaV : float
        The long-run variance, 0 or more.
    Kappa : float
        The variance's speed of mean reversion, 0 or more.
    SigmaV : float
        The volatility of the variance, 0 or more.
    RhoSV : float
        The correlation of the asset and its variance, -1 to 1.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        The prices.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    VolRiskPremium : float, default 0
        Added to the speed of mean reversion, while ``Kappa * ThetaV`` stays.
    LittleTrap : bool, default True
        MATLAB's choice between two formulas. Here both give the model's value.
    AbsTol : float, default 1e-10
        Each integral is within ``max(AbsTol, RelTol * |integral|)``, in units of the larger of the
        discounted asset price and strike.
    RelTol : float, default 1e-6
        See `AbsTol`.
    IntegrationRange : two floats, default [1e-9, inf]
        Taken literally, as in MATLAB. ``[0, inf]`` gives the model's exact value.
    Framework : {'heston1993', 'lewis2001'}, default 'heston1993'
        The Fourier representation.
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Price = optByHestonNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, DividendYield=0.02)
    >>> round(Price, 4)
    4.7007
    """

def optByMertonFFT(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike | None,
    Sigma: ScalarLike,
    MeanJ: ScalarLike,
    JumpVol: ScalarLike,
    JumpFreq: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    NumFFT: ScalarLike = ...,
    CharacteristicFcnStep: ScalarLike = ...,
    LogStrikeStep: ScalarLike = ...,
    DampingFactor: ScalarLike = ...,
    Quadrature: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices under Merton's 1976 jump diffusion, by the FFT.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    This is MATLAB's discrete sum on a grid of strikes, interpolated in log-strike. At the defaults
    it can be far from the model's value, which the NI function gives. An empty `Strike` (``[]`` or
    None) returns the whole grid. With `nargout` one more than the outputs asked for, the strikes
    come last, as StrikeOut.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    Sigma : float
        The volatility of the diffusion alone, above 0.
    MeanJ : float
        The mean of the relative jump J (not of ln(1 + J)), above -1.
    JumpVol : float
        The standard deviation of ln(1 + J), 0 or more.
    JumpFreq : float
        Jumps a year, 0 or more.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        The prices.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    NumFFT : int, default 4096
        The points of the grid, 2 to 4,194,304.
    CharacteristicFcnStep : float, default 0.01
        The step of the sum over the characteristic function.
    LogStrikeStep : float, default 2 pi / (NumFFT * CharacteristicFcnStep)
        The grid's step. Any other value than the default means the fractional FFT.
    DampingFactor : float, default 1.5
        Carr and Madan's alpha. Where the moment of order alpha + 1 does not exist, the sum is
        returned with a warning.
    Quadrature : {'simpson', 'trapezoidal'}, default 'simpson'
        The sum's weights.
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Price, StrikeOut = optByMertonFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [],
    ...     0.16, 0.02, 0.08, 2, DividendYield=0.02, nargout=2)
    >>> Price.shape, float(StrikeOut[2048]), float(Price[2048].round(4))
    ((4096,), 80.0, 4.56)
    """

def optByMertonNI(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike,
    Sigma: ScalarLike,
    MeanJ: ScalarLike,
    JumpVol: ScalarLike,
    JumpFreq: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    AbsTol: ScalarLike = ...,
    RelTol: ScalarLike = ...,
    IntegrationRange: RealLike = ...,
    Framework: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices under Merton's 1976 jump diffusion.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    The method is numerical integration of the characteristic function.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    Sigma : float
        The volatility of the diffusion alone, above 0.
    MeanJ : float
        The mean of the relative jump J (not of ln(1 + J)), above -1.
    JumpVol : float
        The standard deviation of ln(1 + J), 0 or more.
    JumpFreq : float
        Jumps a year, 0 or more.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        The prices.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    AbsTol : float, default 1e-10
        Each integral is within ``max(AbsTol, RelTol * |integral|)``, in units of the larger of the
        discounted asset price and strike.
    RelTol : float, default 1e-6
        See `AbsTol`.
    IntegrationRange : two floats, default [1e-9, inf]
        Taken literally, as in MATLAB. ``[0, inf]`` gives the model's exact value.
    Framework : {'heston1993', 'lewis2001'}, default 'heston1993'
        The Fourier representation.
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Price = optByMertonNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.16, 0.02, 0.08, 2, DividendYield=0.02)
    >>> round(Price, 4)
    4.56
    """

def optSensByBatesFFT(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike | None,
    V0: ScalarLike,
    ThetaV: ScalarLike,
    Kappa: ScalarLike,
    SigmaV: ScalarLike,
    RhoSV: ScalarLike,
    MeanJ: ScalarLike,
    JumpVol: ScalarLike,
    JumpFreq: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    VolRiskPremium: ScalarLike = ...,
    LittleTrap: ScalarLike = ...,
    NumFFT: ScalarLike = ...,
    CharacteristicFcnStep: ScalarLike = ...,
    LogStrikeStep: ScalarLike = ...,
    DampingFactor: ScalarLike = ...,
    Quadrature: TextLike = ...,
    OutSpec: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices and sensitivities under Bates's 1996 model, by the FFT.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    This is MATLAB's discrete sum on a grid of strikes, interpolated in log-strike. At the defaults
    it can be far from the model's value, which the NI function gives. An empty `Strike` (``[]`` or
    None) returns the whole grid. With `nargout` one more than the outputs asked for, the strikes
    come last, as StrikeOut.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    V0 : float
        The initial variance (not volatility), 0 or more.
    ThetaV : float
        The long-run variance, 0 or more.
    Kappa : float
        The variance's speed of mean reversion, 0 or more.
    SigmaV : float
        The volatility of the variance, 0 or more.
    RhoSV : float
        The correlation of the asset and its variance, -1 to 1.
    MeanJ : float
        The mean of the relative jump J (not of ln(1 + J)), above -1.
    JumpVol : float
        The standard deviation of ln(1 + J), 0 or more.
    JumpFreq : float
        Jumps a year, 0 or more.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        One output bare, several as a tuple in the order of `OutSpec`.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    VolRiskPremium : float, default 0
        Added to the speed of mean reversion, while ``Kappa * ThetaV`` stays.
    LittleTrap : bool, default True
        MATLAB's choice between two formulas. Here both give the model's value.
    NumFFT : int, default 4096
        The points of the grid, 2 to 4,194,304.
    CharacteristicFcnStep : float, default 0.01
        The step of the sum over the characteristic function.
    LogStrikeStep : float, default 2 pi / (NumFFT * CharacteristicFcnStep)
        The grid's step. Any other value than the default means the fractional FFT.
    DampingFactor : float, default 1.5
        Carr and Madan's alpha. Where the moment of order alpha + 1 does not exist, the sum is
        returned with a warning.
    Quadrature : {'simpson', 'trapezoidal'}, default 'simpson'
        The sum's weights.
    OutSpec : str or list of str, default 'price'
        Any of price, delta, gamma, vega (per 1.00 of sqrt(V0)), vegalt (per 1.00 of sqrt(ThetaV)),
        rho (per 1.00 of `Rate`) and theta (per year of passing time).
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Price, Delta = optSensByBatesFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, 0.02, 0.08, 2, DividendYield=0.02,
    ...     OutSpec=["price", "delta"], NumFFT=1024, CharacteristicFcnStep=0.065,
    ...     LogStrikeStep=0.001)
    >>> round(Price, 4), round(Delta, 4)
    (5.3484, 0.563)
    """

def optSensByBatesNI(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike,
    V0: ScalarLike,
    ThetaV: ScalarLike,
    Kappa: ScalarLike,
    SigmaV: ScalarLike,
    RhoSV: ScalarLike,
    MeanJ: ScalarLike,
    JumpVol: ScalarLike,
    JumpFreq: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    VolRiskPremium: ScalarLike = ...,
    LittleTrap: ScalarLike = ...,
    AbsTol: ScalarLike = ...,
    RelTol: ScalarLike = ...,
    IntegrationRange: RealLike = ...,
    Framework: TextLike = ...,
    OutSpec: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices and sensitivities under Bates's 1996 model.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    The method is numerical integration of the characteristic function.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    V0 : float
        The initial variance (not volatility), 0 or more.
    ThetaV : float
        The long-run variance, 0 or more.
    Kappa : float
        The variance's speed of mean reversion, 0 or more.
    SigmaV : float
        The volatility of the variance, 0 or more.
    RhoSV : float
        The correlation of the asset and its variance, -1 to 1.
    MeanJ : float
        The mean of the relative jump J (not of ln(1 + J)), above -1.
    JumpVol : float
        The standard deviation of ln(1 + J), 0 or more.
    JumpFreq : float
        Jumps a year, 0 or more.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        One output bare, several as a tuple in the order of `OutSpec`.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    VolRiskPremium : float, default 0
        Added to the speed of mean reversion, while ``Kappa * ThetaV`` stays.
    LittleTrap : bool, default True
        MATLAB's choice between two formulas. Here both give the model's value.
    AbsTol : float, default 1e-10
        Each integral is within ``max(AbsTol, RelTol * |integral|)``, in units of the larger of the
        discounted asset price and strike.
    RelTol : float, default 1e-6
        See `AbsTol`.
    IntegrationRange : two floats, default [1e-9, inf]
        Taken literally, as in MATLAB. ``[0, inf]`` gives the model's exact value.
    Framework : {'heston1993', 'lewis2001'}, default 'heston1993'
        The Fourier representation.
    OutSpec : str or list of str, default 'price'
        Any of price, delta, gamma, vega (per 1.00 of sqrt(V0)), vegalt (per 1.00 of sqrt(ThetaV)),
        rho (per 1.00 of `Rate`) and theta (per year of passing time).
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Delta = optSensByBatesNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, 0.02, 0.08, 2, "DividendYield", 0.02, "OutSpec", "delta")
    >>> round(Delta, 4)
    0.563
    """

def optSensByHestonFFT(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike | None,
    V0: ScalarLike,
    ThetaV: ScalarLike,
    Kappa: ScalarLike,
    SigmaV: ScalarLike,
    RhoSV: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    VolRiskPremium: ScalarLike = ...,
    LittleTrap: ScalarLike = ...,
    NumFFT: ScalarLike = ...,
    CharacteristicFcnStep: ScalarLike = ...,
    LogStrikeStep: ScalarLike = ...,
    DampingFactor: ScalarLike = ...,
    Quadrature: TextLike = ...,
    OutSpec: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices and sensitivities under Heston's 1993 model, by the FFT.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    This is MATLAB's discrete sum on a grid of strikes, interpolated in log-strike. At the defaults
    it can be far from the model's value, which the NI function gives. An empty `Strike` (``[]`` or
    None) returns the whole grid. With `nargout` one more than the outputs asked for, the strikes
    come last, as StrikeOut.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    V0 : float
        The initial variance (not volatility), 0 or more.
    ThetaV : float
        The long-run variance, 0 or more.
    Kappa : float
        The variance's speed of mean reversion, 0 or more.
    SigmaV : float
        The volatility of the variance, 0 or more.
    RhoSV : float
        The correlation of the asset and its variance, -1 to 1.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        One output bare, several as a tuple in the order of `OutSpec`.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    VolRiskPremium : float, default 0
        Added to the speed of mean reversion, while ``Kappa * ThetaV`` stays.
    LittleTrap : bool, default True
        MATLAB's choice between two formulas. Here both give the model's value.
    NumFFT : int, default 4096
        The points of the grid, 2 to 4,194,304.
    CharacteristicFcnStep : float, default 0.01
        The step of the sum over the characteristic function.
    LogStrikeStep : float, default 2 pi / (NumFFT * CharacteristicFcnStep)
        The grid's step. Any other value than the default means the fractional FFT.
    DampingFactor : float, default 1.5
        Carr and Madan's alpha. Where the moment of order alpha + 1 does not exist, the sum is
        returned with a warning.
    Quadrature : {'simpson', 'trapezoidal'}, default 'simpson'
        The sum's weights.
    OutSpec : str or list of str, default 'price'
        Any of price, delta, gamma, vega (per 1.00 of sqrt(V0)), vegalt (per 1.00 of sqrt(ThetaV)),
        rho (per 1.00 of `Rate`) and theta (per year of passing time).
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Price, Delta = optSensByHestonFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.04, 0.05, 1.0, 0.2, -0.7, OutSpec=["price", "delta"], DividendYield=0.02,
    ...     NumFFT=1024, CharacteristicFcnStep=0.065, LogStrikeStep=0.001)
    >>> round(Price, 4), round(Delta, 4)
    (4.7007, 0.5775)
    """

def optSensByHestonNI(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike,
    V0: ScalarLike,
    ThetaV: ScalarLike,
    Kappa: ScalarLike,
    SigmaV: ScalarLike,
    RhoSV: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    VolRiskPremium: ScalarLike = ...,
    LittleTrap: ScalarLike = ...,
    AbsTol: ScalarLike = ...,
    RelTol: ScalarLike = ...,
    IntegrationRange: RealLike = ...,
    Framework: TextLike = ...,
    OutSpec: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices and sensitivities under Heston's 1993 model.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    The method is numerical integration of the characteristic function.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    V0 : float
        The initial variance (not volatility), 0 or more.
    ThetaV : float
        The long-run variance, 0 or more.
    Kappa : float
        The variance's speed of mean reversion, 0 or more.
    SigmaV : float
        The volatility of the variance, 0 or more.
    RhoSV : float
        The correlation of the asset and its variance, -1 to 1.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        One output bare, several as a tuple in the order of `OutSpec`.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    VolRiskPremium : float, default 0
        Added to the speed of mean reversion, while ``Kappa * ThetaV`` stays.
    LittleTrap : bool, default True
        MATLAB's choice between two formulas. Here both give the model's value.
    AbsTol : float, default 1e-10
        Each integral is within ``max(AbsTol, RelTol * |integral|)``, in units of the larger of the
        discounted asset price and strike.
    RelTol : float, default 1e-6
        See `AbsTol`.
    IntegrationRange : two floats, default [1e-9, inf]
        Taken literally, as in MATLAB. ``[0, inf]`` gives the model's exact value.
    Framework : {'heston1993', 'lewis2001'}, default 'heston1993'
        The Fourier representation.
    OutSpec : str or list of str, default 'price'
        Any of price, delta, gamma, vega (per 1.00 of sqrt(V0)), vegalt (per 1.00 of sqrt(ThetaV)),
        rho (per 1.00 of `Rate`) and theta (per year of passing time).
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Delta = optSensByHestonNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [76, 78, 80, 82, 84],
    ...     0.04, 0.05, 1.0, 0.2, -0.7, "DividendYield", 0.02, "OutSpec", "delta")
    >>> Delta.round(4)
    array([0.7043, 0.6433, 0.5775, 0.5083, 0.4377])
    """

def optSensByMertonFFT(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike | None,
    Sigma: ScalarLike,
    MeanJ: ScalarLike,
    JumpVol: ScalarLike,
    JumpFreq: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    NumFFT: ScalarLike = ...,
    CharacteristicFcnStep: ScalarLike = ...,
    LogStrikeStep: ScalarLike = ...,
    DampingFactor: ScalarLike = ...,
    Quadrature: TextLike = ...,
    OutSpec: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices and sensitivities under Merton's model, by the FFT.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    This is MATLAB's discrete sum on a grid of strikes, interpolated in log-strike. At the defaults
    it can be far from the model's value, which the NI function gives. An empty `Strike` (``[]`` or
    None) returns the whole grid. With `nargout` one more than the outputs asked for, the strikes
    come last, as StrikeOut.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    Sigma : float
        The volatility of the diffusion alone, above 0.
    MeanJ : float
        The mean of the relative jump J (not of ln(1 + J)), above -1.
    JumpVol : float
        The standard deviation of ln(1 + J), 0 or more.
    JumpFreq : float
        Jumps a year, 0 or more.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        One output bare, several as a tuple in the order of `OutSpec`.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    NumFFT : int, default 4096
        The points of the grid, 2 to 4,194,304.
    CharacteristicFcnStep : float, default 0.01
        The step of the sum over the characteristic function.
    LogStrikeStep : float, default 2 pi / (NumFFT * CharacteristicFcnStep)
        The grid's step. Any other value than the default means the fractional FFT.
    DampingFactor : float, default 1.5
        Carr and Madan's alpha. Where the moment of order alpha + 1 does not exist, the sum is
        returned with a warning.
    Quadrature : {'simpson', 'trapezoidal'}, default 'simpson'
        The sum's weights.
    OutSpec : str or list of str, default 'price'
        Any of price, delta, gamma, vega (per 1.00 of `Sigma`), rho (per 1.00 of `Rate`) and theta
        (per year of passing time).
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Price, Delta = optSensByMertonFFT(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", 80,
    ...     0.16, 0.02, 0.08, 2, OutSpec=["price", "delta"], DividendYield=0.02,
    ...     NumFFT=1024, CharacteristicFcnStep=0.065, LogStrikeStep=0.001)
    >>> round(Price, 4), round(Delta, 4)
    (4.56, 0.5283)
    """

def optSensByMertonNI(
    Rate: RealLike,
    AssetPrice: RealLike,
    Settle: DateLike,
    Maturity: DateLike,
    OptSpec: TextLike,
    Strike: RealLike,
    Sigma: ScalarLike,
    MeanJ: ScalarLike,
    JumpVol: ScalarLike,
    JumpFreq: ScalarLike,
    *args: Any,
    Basis: ScalarLike = ...,
    DividendYield: RealLike = ...,
    ExpandOutput: ScalarLike = ...,
    AbsTol: ScalarLike = ...,
    RelTol: ScalarLike = ...,
    IntegrationRange: RealLike = ...,
    Framework: TextLike = ...,
    OutSpec: TextLike = ...,
    nargout: int = ...,
) -> Any:
    """Return European option prices and sensitivities under Merton's 1976 jump diffusion.

    `Rate`, `AssetPrice`, `Settle`, `Maturity`, `OptSpec`, `Strike` and `DividendYield` are scalars,
    or vectors of one length N. Rows and columns pair up; only `ExpandOutput` makes a grid.

    The method is numerical integration of the characteristic function.

    Parameters
    ----------
    Rate : float or vector
        The risk-free rate, continuously compounded.
    AssetPrice : float or vector
        The price of the underlying asset, above 0.
    Settle, Maturity : date or vector of dates
        Serial date numbers, text or datetimes; `Settle` is before `Maturity`.
    OptSpec : {'call', 'put'} or vector of them
        In any letter case.
    Strike : float or vector
        Above 0. Under `ExpandOutput` it may also be a rows-by-columns matrix.
    Sigma : float
        The volatility of the diffusion alone, above 0.
    MeanJ : float
        The mean of the relative jump J (not of ln(1 + J)), above -1.
    JumpVol : float
        The standard deviation of ln(1 + J), 0 or more.
    JumpFreq : float
        Jumps a year, 0 or more.
    *args, **namevalue
        The options below, as MATLAB's pairs (``'Basis', 7``), as keywords, or both. Names match in
        any letter case and by unambiguous prefix; the last of a repeated name wins.

    Returns
    -------
    float, ndarray or tuple of them
        One output bare, several as a tuple in the order of `OutSpec`.
        Each is a float if the inputs are plain scalars, of shape (N,) if some are 1-D, of shape
        (N, 1) if any is 2-D, and of shape (rows, columns) under `ExpandOutput`. A `Rate` or
        `DividendYield` of one element has no say in that.

    Other Parameters
    ----------------
    Basis : int, default 0
        The day-count basis, 0 to 13; the time to maturity is ``yearfrac(Settle, Maturity, Basis)``.
    DividendYield : float or vector, default 0
        Continuously compounded.
    ExpandOutput : bool, default False
        Put the strikes down the rows, and the other vectors across the columns.
    AbsTol : float, default 1e-10
        Each integral is within ``max(AbsTol, RelTol * |integral|)``, in units of the larger of the
        discounted asset price and strike.
    RelTol : float, default 1e-6
        See `AbsTol`.
    IntegrationRange : two floats, default [1e-9, inf]
        Taken literally, as in MATLAB. ``[0, inf]`` gives the model's exact value.
    Framework : {'heston1993', 'lewis2001'}, default 'heston1993'
        The Fourier representation.
    OutSpec : str or list of str, default 'price'
        Any of price, delta, gamma, vega (per 1.00 of `Sigma`), rho (per 1.00 of `Rate`) and theta
        (per year of passing time).
    nargout : int, optional
        Return the first so many outputs.

    Raises
    ------
    InputError
        A ValueError that names the argument, the rule and the value.

    Warns
    -----
    AccuracyWarning
        If a result is further from the model's value than it should be. Its `where` says which.
    DateWarning
        If a serial date looks like Excel's, or like a time in years.

    Examples
    --------
    >>> Delta = optSensByMertonNI(
    ...     0.03, 80, "29-Jun-2017", "29-Dec-2017", "call", [76, 78, 80, 82, 84],
    ...     0.16, 0.02, 0.08, 2, "DividendYield", 0.02, "OutSpec", "delta")
    >>> Delta.round(4)
    array([0.6727, 0.6013, 0.5283, 0.4565, 0.3883])
    """
