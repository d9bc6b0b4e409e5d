// SPDX-License-Identifier: GPL-2.0
/*
 * Prints an x86 processor's flags after an addition and each kind of wide compare-and-exchange,
 * which may change only the zero flag.
 */
#include <stdio.h>

#ifdef __x86_64__
/* POPF ends one of QEMU's blocks of translated code, so the other instructions share the next. */
#define PRINT_FLAGS_AFTER(exchange) do {							\
	unsigned long sum = -1, flags;								\
	unsigned __int128 pair = 0;								\
												\
	asm volatile("pushq $0; popf; add $0x12345678, %0; " exchange " (%2); pushf; pop %1"	\
		     : "+&r" (sum), "=r" (flags)						\
		     : "r" (&pair), "a" (0L), "b" (0L), "c" (0L), "d" (0L) : "memory", "cc");	\
	printf("%lx\n", flags);									\
} while (0)
#endif

int main(void)
{
#ifdef __x86_64__
	PRINT_FLAGS_AFTER("cmpxchg8b");
	PRINT_FLAGS_AFTER("cmpxchg16b");
	PRINT_FLAGS_AFTER("lock cmpxchg8b");
	PRINT_FLAGS_AFTER("lock cmpxchg16b");
#endif
	return 0;
}
