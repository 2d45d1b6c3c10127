#!/bin/sh
# Print the samples again. PYTHON needs numpy, scipy, pandas, sympy and galois, and SAGE is a Python
# with passagemath-modules. Arguments choose among the systems.
cd "$(dirname "$0")" || exit
for system in ${@:-gap gp octave r python sage}; do
    case $system in
        gap) gap -q -b -x 80 <gap.g ;;
        gp) gp -q -f <gp.gp ;;
        octave) octave-cli -q octave.m ;;
        r) Rscript r.R ;;
        python) "${PYTHON:-python3}" python.txt ;;
        sage) "${SAGE:-python3}" sage.txt ;;
    esac >"../$system.txt"
done
