# `make` checks every proof, then prints what each theorem assumes and fails if it is anything.
# `make Link.vo` checks one file and those that it needs.

# Rocq 9 asks for `From Stdlib` and `Abbreviation`, which Coq 8 does not know.
QUIET := -deprecated-from-Coq,-notation-for-abbreviation
FLAGS := -Q . Doob -w $(QUIET)
SOURCES := $(wildcard *.v */*.v)

MAKEFLAGS += --jobs=2 --no-builtin-rules
.DELETE_ON_ERROR:
.PHONY: all tools clean

all: $(SOURCES:.v=.vo)
	@sh audit.sh $(SOURCES)

%.vo: %.v .version
	@echo "coqc $<"
	@coqc $(FLAGS) $<

# Make remakes an included file before anything else, so a missing tool is reported first.
.depend: $(SOURCES) .version
	@coqdep -Q . Doob $(SOURCES) > $@

# Files that another version compiled are of no use.
.version: tools
	@coqc --print-version | cmp -s - $@ || coqc --print-version > $@

NEED := The proofs need Coq 8.16 or later, or Rocq 9, with its standard library
INSTALL := On Debian or Ubuntu: sudo apt-get install coq libcoq-stdlib
refuse = { echo "$(NEED), and $(1). $(INSTALL)" >&2; exit 1; }
tools:
	@for tool in coqc coqdep coqchk coqtop; do \
	  command -v $$tool > /dev/null || $(call refuse,$$tool was not found); done
	@set -- $$(coqc --print-version); case $$1 in \
	  8.1[6-9]* | 8.20* | 9.[0-2] | 9.[0-2].*) ;; \
	  9.* | [1-9][0-9].*) echo "The proofs have been run up to Rocq 9.2, and this is $$1." >&2 ;; \
	  *) $(call refuse,this is version $$1) ;; esac
	@echo 'From Coq Require Lia.' | coqtop -quiet -w none 2>&1 | grep -q Error && \
	  $(call refuse,that library was not found) || true

clean:
	rm -f .depend .version $(foreach folder,. *,$(addprefix $(folder)/,*.vo *.vok *.vos *.glob .*.aux .*.cache))

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif
