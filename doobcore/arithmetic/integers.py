"""Arithmetic of plain integers. It stands apart from the field, which `solver` may not import."""


def prime_factors(number: int) -> list[int]:
    """Each prime once, in increasing order."""
    primes, trial = [], 2
    while trial * trial <= number:
        if number % trial == 0:
            primes.append(trial)
            while number % trial == 0:
                number //= trial
        trial += 1
    if number > 1:
        primes.append(number)
    return primes
