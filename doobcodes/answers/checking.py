"""Have `certify` check a code: the user's, or one that we have built or found."""

from certify.certificate import Certificate
from certify.codes.claims import certify_code
from certify.codes.concatenated import certify_concatenated
from certify.codes.product import certify_product
from certify.stated import AnyCode
from doobcodes.codes.mistakes import explained
from doobcodes.inputs.recognition import for_checking
from doobcodes.render.progress import progress_bar
from doobcore.concatenated import ConcatenatedCode
from doobcore.partition import Partition
from doobcore.product import ProductCode
from doobcore.question import Question
from doobcore.runtime.errors import InternalError, InvalidError


def certificate_of(code: AnyCode, method: str) -> Certificate:
    """Return the code's certificate, or raise `InvalidError` if the code is not perfect."""
    if isinstance(code, ProductCode):
        return certify_product(code)
    if isinstance(code, ConcatenatedCode):
        return certify_concatenated(code)
    with explained(code), progress_bar("certifying") as progress:
        return certify_code(code, method, progress)


def certify_own(code: AnyCode) -> Certificate:
    """Return the certificate of a code that we made. If it is invalid, the fault is ours."""
    code, _ = for_checking(code, "auto")
    try:
        return certificate_of(code, "auto")
    except InvalidError as error:
        raise InternalError(f"our own code is invalid: {error}") from None


def certify_answer(question: Question, partition: Partition) -> Certificate:
    """Return the certificate of the solver's partition, which must answer this very question."""
    certificate = certify_own(partition)
    claims = certificate.claims
    counts = claims["m"], claims["n_prime"], claims["n_double_prime"]
    pure_enough = claims["group_pure_permutation"] or not question.permutation
    if counts != question.params or not pure_enough:
        raise InternalError("the solver's partition is valid but answers another question")
    return certificate
