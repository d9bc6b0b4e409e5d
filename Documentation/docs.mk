# SPDX-License-Identifier: GPL-2.0
# Builds this manual as HTML. Included by the top Makefile.

.PHONY: docs

# Every warning fails it, and a broken link is one. All pages are built each time,
# since renaming a section can break a link in a page that has not changed.
docs: $(LINUX_TOOLS)/scripts/checkpatch.pl | packages-docs
	@rm -rf $(BUILD)/docs
	$(call step,docs,Building the manual in $(BUILD)/docs) \
		env KSRC=$(abspath $(LINUX_TOOLS)) RELEASE=$(VERSION) PYTHONDONTWRITEBYTECODE=1 \
		sphinx-build -q -W --keep-going Documentation $(BUILD)/docs
