"""Arithmetic of integers. It stands apart from the field, which `solver` may not import."""


def prime_factors(number: int) -> list[int]:
    """Return the primes that divide a number, each once and in increasing order."""
    primes, divisor = [], 2
    while divisor * divisor <= number:
        if number % divisor == 0:
            primes.append(divisor)
            while number % divisor == 0:
                number //= divisor
        divisor += 1
    if number > 1:
        primes.append(number)
    return primes
