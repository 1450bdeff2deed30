"""The exceptions, one for each status of the C ABI. Most are also the built-in exception that fits."""


class Error(Exception):
    """Anything that nfgb refuses, or that ends a computation."""


class ArgumentError(Error, ValueError):
    """A keyword or an argument is out of range, or ranks differ."""


class ParseError(Error, ValueError):
    """Text could not be read. The message has the line and the column."""


class InputError(Error, ValueError):
    """The input means nothing: a reducible minimal polynomial, a zero denominator, infinitely many points."""


class UnsupportedError(Error, NotImplementedError):
    """The input is outside nfgb's scope, as a finite field or a float is."""


class TooLargeError(Error, OverflowError):
    """The input, or an exponent met on the way, is past a size limit."""


class TimeLimitError(Error, TimeoutError):
    """The time limit passed."""


class MemoryLimitError(Error, MemoryError):
    """The memory limit would have been passed."""


class OperatingSystemError(Error, OSError):
    """The system refused a thread, a random seed or a file."""


class InternalError(Error):
    """A fault in nfgb. No wrong answer was given."""


class StoredDataError(Error):
    """A plan, images or a checkpoint folder are damaged, of another problem, or of a later version."""


BY_STATUS: dict[int, type[Error]] = {
    1: ArgumentError,
    2: ParseError,
    3: InputError,
    4: UnsupportedError,
    5: TooLargeError,
    6: InputError,
    7: TimeLimitError,
    8: MemoryLimitError,
    10: OperatingSystemError,
    11: InternalError,
    12: StoredDataError,
    13: StoredDataError,
    14: StoredDataError,
}
