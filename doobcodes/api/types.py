"""These public classes are defined in the other packages, which lazy-loader cannot reach."""

from certify.certificate import Certificate as Certificate
from doobcore.concatenated import ConcatenatedCode as ConcatenatedCode
from doobcore.partition import CheckMatrix as CheckMatrix
from doobcore.product import ProductCode as ProductCode
from doobcore.runtime.errors import DoobError as DoobError
from doobcore.runtime.errors import InputError as InputError
from doobcore.runtime.errors import InvalidError as InvalidError
