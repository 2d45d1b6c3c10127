# `make` checks every proof, then prints what each theorem assumes and fails if it is anything.
# `make Link.vo` checks one file and those that it needs.

# Loading MathComp raises the first two warnings. The others ask for words that Coq 8 does not know.
QUIET := -notation-overridden,-ambiguous-paths,-deprecated-from-Coq,-notation-for-abbreviation
FLAGS := -Q . Doob -w $(QUIET)
SOURCES := $(wildcard *.v */*.v)

MAKEFLAGS += --jobs=2 --no-builtin-rules
.DELETE_ON_ERROR:
.PHONY: all tools clean

all: $(SOURCES:.v=.vo)
	@sh audit.sh $(SOURCES)

%.vo: %.v | tools
	@echo "coqc $<"
	@coqc $(FLAGS) $<

# Make remakes an included file before anything else, so a missing tool is reported first.
.depend: $(SOURCES) | tools
	@coqdep -Q . Doob $(SOURCES) > $@

INSTALL := "On Debian or Ubuntu: sudo apt-get install coq libcoq-mathcomp-field"
tools:
	@command -v coqc > /dev/null || { \
	  echo "The proofs need Coq 8.16 and MathComp 1.15, and coqc was not found." $(INSTALL) >&2; exit 1; }
	@echo 'Locate Library mathcomp.field.finfield.' | coqtop -quiet 2>&1 | grep -q 'finfield\.vo' || { \
	  echo "The proofs need MathComp 1.15, and Coq did not find it." $(INSTALL) >&2; exit 1; }

clean:
	rm -f .depend $(foreach folder,. *,$(addprefix $(folder)/,*.vo *.vok *.vos *.glob .*.aux .*.cache))

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif
