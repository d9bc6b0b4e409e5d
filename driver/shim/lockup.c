// SPDX-License-Identifier: GPL-2.0
/*
 * Telling that the kernel has locked up. Linux has no notifier for that, and sets the taint flag
 * only after the report, and for good. So this looks at the report's first words.
 */
#include <linux/ctype.h>

#include "shim.h"

/*
 * Many messages begin with a task's name, which a user chooses. These are too long for one.
 * A # stands for a number.
 */
static const char * const first_words[] = {
	"watchdog: BUG: soft lockup",
	"watchdog: Watchdog detected hard LOCKUP",
	"watchdog: CPU#: Watchdog detected hard LOCKUP",
	"NMI watchdog: Watchdog detected hard LOCKUP",
	"rcu: INFO: rcu_preempt self-detected stall",
	"rcu: INFO: rcu_preempt detected stalls",
	"rcu: INFO: rcu_sched self-detected stall",
	"rcu: INFO: rcu_sched detected stalls",
};

static bool begins_with(const char *text, const char *end, const char *words)
{
	for (; *words; words++) {
		if (*words == '#') {
			while (text < end && isdigit(*text))
				text++;
		} else if (text == end || *text++ != *words) {
			return false;
		}
	}
	return true;
}

/* @text is a message as a console gets it, perhaps after a prefix like "<0>[ 1.5][ T7] ". */
bool am8052_begins_lockup_report(const char *text, size_t len)
{
	const char *end = text + len;

	while (text < end && (*text == '<' || *text == '[')) {
		do
			text++;
		while (text < end && (isdigit(*text) || *text == '.' || *text == ' ' ||
				      *text == 'T' || *text == 'C'));
		text += text < end;
	}
	if (text < end && *text == ' ')
		text++;
	for (int i = 0; i < ARRAY_SIZE(first_words) && text < end; i++)
		if (*text == first_words[i][0] && begins_with(text, end, first_words[i]))
			return true;
	return false;
}
