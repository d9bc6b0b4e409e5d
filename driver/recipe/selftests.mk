# SPDX-License-Identifier: GPL-2.0

CFLAGS += -O1 -Wall $(KHDR_INCLUDES)

TEST_GEN_PROGS := $(basename $(wildcard *_test.c))
LOCAL_HDRS := $(wildcard *.h)

include ../lib.mk
