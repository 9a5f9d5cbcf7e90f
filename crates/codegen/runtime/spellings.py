"""How numbers are written. The patterns mean the same to Python and to Java. Every runtime carries this."""

import decimal


def number_text(number: float) -> str:
    """As Quern writes it."""
    exact = decimal.Decimal(repr(float(number) + 0)).normalize()
    return f"{exact:f}" if number == 0 or 1e-7 <= abs(number) < 1e16 else f"{exact:e}".replace("+", "")


def number_pattern(decimal_comma: bool) -> str:
    """A number with any digit groups, unit, brackets or sign. Its one group is the size."""
    words = "USD|EUR|GBP|JPY|CHF|INR|CAD|AUD|CNY|SEK|NOK|DKK|PLN|BRL|Rs|kr|Ft"
    unit = rf"(?:(?:US|HK|NZ|[RAC])?[$]|[€£¥￥₹₩₽₺₪₫฿₴₦₱円元%]|Rs[.]|kr[.]|zł|Kč|(?:{words})(?![0-9]))?\s*"
    group, mark = (".", ",") if decimal_comma else (",", ".")
    whole = (
        rf"[1-9][0-9]{{0,2}}(?:[{group}\s'’][0-9]{{3}})+|[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}}|[0-9]*"
    )
    size = f"(?=[{mark}]?[0-9])(?:{whole})(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?"
    is_sound = r"(?!.*[(][^)]*$)(?![^(]*[)])(?![^.,]*-\s*$)"
    return rf"^{is_sound}\s*{unit}[-−–+(]?\s*{unit}({size})\s*{unit}[)-]?\s*{unit}$"


IS_NEGATIVE = r"^[^0-9]*[-−–(]|-\s*$"
