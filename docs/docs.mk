# What is generated in docs/. Only `make figures` needs gnuplot.

.PHONY: docs models figures

docs:
	awk -f docs/api.awk include/swj.h >docs/api.md

models: $(BUILD)/tests/validation/models
	$(Q)$<

EXPERIMENTS := convergence single symmetric asymmetric widths merging diverging_transient \
               merging_transient
PLOTS := $(filter-out style paper,$(basename $(notdir $(wildcard docs/plots/*.gp))))

$(EXPERIMENTS:%=$(BUILD)/csv/%.csv): $(BUILD)/csv/%.csv: $(BUILD)/examples/paper
	$(call say,RUN) && mkdir -p $(@D)
	$(Q)$< $* >$@

$(BUILD)/csv/%.csv: $(BUILD)/examples/%
	$(call say,RUN) && mkdir -p $(@D)
	$(Q)$< >$@

$(BUILD)/csv/%.csv: $(BUILD)/tests/validation/%
	$(call say,RUN) && mkdir -p $(@D)
	$(Q)$< csv >$@

figures: $(addprefix docs/figures/,$(addsuffix .png,$(EXPERIMENTS) $(PLOTS)))

docs/figures/%.png: $(BUILD)/csv/%.csv FORCE
	$(call say,PLOT)
	$(Q)gnuplot -e "name = '$*'; data = '$<'; figure = '$@'" docs/plots/style.gp \
	    docs/plots/$(if $(filter $*,$(EXPERIMENTS)),paper,$*).gp
