# The public names. lazy-loader reads this file when `doobcodes` is imported.

from .api.certificates import report as report
from .api.certificates import verifier_source as verifier_source
from .api.certificates import verify as verify
from .api.certify import certify as certify
from .api.classify import classify as classify
from .api.code import Code as Code
from .api.construct import NoCodeError as NoCodeError
from .api.construct import construct as construct
from .api.count import count as count
from .api.crosscheck import crosscheck as crosscheck
from .api.cyclic import cyclic as cyclic
from .api.groups import groups as groups
from .api.presentation import export as export
from .api.presentation import show as show
from .api.save import save as save
from .api.search import search as search
from .api.survey import survey as survey
from .api.symmetries import analyze as analyze
from .api.symmetries import equivalent as equivalent
from .api.types import Certificate as Certificate
from .api.types import CheckMatrix as CheckMatrix
from .api.types import ConcatenatedCode as ConcatenatedCode
from .api.types import DoobError as DoobError
from .api.types import InputError as InputError
from .api.types import InvalidError as InvalidError
from .api.types import ProductCode as ProductCode
from .codes.partition import Partition as Partition
from .inputs.codes import load as load
from .result import Result as Result

__version__: str
