# "make" draws the figures and sets article.pdf. It needs poim and pdflatex.
POIM ?= poim
DRAW = $(POIM) draw --width 122mm -o $@
LATEX = pdflatex -interaction=nonstopmode -halt-on-error
FIGURES = rule.tex square.tex step.tex high.tex low.tex compare.pdf select.pdf

article.pdf: article.tex $(FIGURES)
	$(LATEX) article
	$(LATEX) article

# With your own files, list them as prerequisites:
#   step.tex: query.rq data.ttl
#   	$(DRAW) step query.rq -d data.ttl
rule.tex:
	$(DRAW) rule --example foundations-3 --view triples --no-legend
square.tex:
	$(DRAW) step --example foundations-5 --view symbols --no-captions
step.tex:
	$(DRAW) step --example foundations-5
high.tex:
	$(DRAW) high --example foundations-7 --view triples --theme mono
low.tex:
	$(DRAW) low --example foundations-8 --view triples
compare.pdf:
	$(DRAW) compare --example foundations-7 --view symbols
select.pdf:
	$(DRAW) select --example foundations-10 --view triples

clean:
	rm -f $(FIGURES) article.pdf article.aux article.log

.PHONY: clean
