/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the driver's lower layers use of the kernel, so that they build on the host.
 * The functions that are only declared here are in machine.c.
 */
#ifndef HOST_DISPLAY_KERNEL_H
#define HOST_DISPLAY_KERNEL_H

#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <stddef.h>
#include <string.h>
#include <linux/kernel.h>
#include <linux/types.h>

/* No version of Linux needs making up for. */
#define AM8052_COMPAT_H
#define AM8052_SHIM_H

typedef int8_t s8;
typedef int16_t s16;
typedef uintptr_t dma_addr_t, phys_addr_t;
typedef int kuid_t;
typedef int gfp_t;
typedef int irqreturn_t;
typedef bool spinlock_t;

#define KBUILD_MODNAME		"am8052"
#define IS_ENABLED(CONFIG_any)	1
#define EXPORT_SYMBOL_GPL(name)
#define __iomem
#define __acquires(lock)
#define __releases(lock)
#define __must_hold(lock)
#define __aligned(n)		__attribute__((__aligned__(n)))
#define READ_ONCE(x)		(x)
#define WRITE_ONCE(x, value)	((x) = (value))
#define dma_wmb()		((void)0)

#define ERESTARTSYS		512
#define U64_MAX			UINT64_MAX
#define S32_MAX			INT32_MAX
#define SZ_1K			0x400
#define SZ_64K			0x10000
#define SZ_512K			0x80000
#define SZ_1M			0x100000
#define SZ_16M			(16 * SZ_1M)
#define SZ_32M			(32 * SZ_1M)
#define PAGE_SIZE		4096
#define PAGE_ALIGN(n)		(DIV_ROUND_UP(n, PAGE_SIZE) * PAGE_SIZE)

#define container_of(p, type, member)	((type *)((char *)(p) - offsetof(type, member)))
#define offsetofend(type, member)	(offsetof(type, member) + sizeof_field(type, member))
#define sizeof_field(type, member)	sizeof(((type *)0)->member)
#define flex_array_size(p, member, n)	((n) * sizeof((p)->member[0]))
#define struct_size(p, member, n)	(sizeof(*(p)) + flex_array_size(p, member, n))
#define size_add(a, b)		((a) + (b))
#define DIV_ROUND_CLOSEST(n, d)	(((n) + (d) / 2) / (d))
#define div64_u64(n, d)		((n) / (d))
#define div_u64(n, d)		((n) / (d))
#define NSEC_PER_MSEC		1000000L
#define min3(a, b, c)		min(min(a, b), c)
#define clamp_t(type, n, a, b)	clamp((type)(n), (type)(a), (type)(b))
#define swap(a, b)		({ typeof(a) _was = (a); (a) = (b); (b) = _was; })

#define ERR_PTR(error)		((void *)(long)(error))
#define PTR_ERR(p)		((long)(p))
#define IS_ERR(p)		((unsigned long)(p) > -4096UL)
#define IS_ERR_OR_NULL(p)	(!(p) || IS_ERR(p))

/* Bits */

#define GENMASK(high, low)	((~0UL >> (63 - (high))) & (~0UL << (low)))
#define GENMASK_ULL		GENMASK
#define ilog2(n)		(fls64(n) - 1)
#define hweight8(n)		__builtin_popcount((u8)(n))
#define FIELD_PREP(mask, value)	((unsigned long)(value) << __ffs64(mask) & (mask))
#define FIELD_GET(mask, word)	(((word) & (mask)) >> __ffs64(mask))
#define cpu_to_le16(n)		htole16((u16)(n))
#define le16_to_cpu		le16toh
#define lower_16_bits(n)	((u16)(n))
#define upper_16_bits(n)	((u16)((n) >> 16))
#define lower_32_bits(n)	((u32)(n))
#define upper_32_bits(n)	((u32)((n) >> 32))
#define hash_64(n, bits)	((u64)(n) * 0x9e3779b97f4a7c15 >> (64 - (bits)))

#define DECLARE_BITMAP(name, bits)	unsigned long name[DIV_ROUND_UP(bits, 64)]
#define test_bit(n, map)	(!!((map)[(n) / 64] & BIT((n) % 64)))
#define __set_bit(n, map)	__assign_bit(n, map, true)
#define bitmap_zero(map, bits)	memset(map, 0, 8 * DIV_ROUND_UP(bits, 64))
#define for_each_set_bit(n, map, bits) \
	for (n = find_bit(map, bits, 0, true); n < (bits); n = find_bit(map, bits, n + 1, true))
#define find_first_zero_bit(map, bits)	find_bit(map, bits, 0, false)

static inline void __assign_bit(int n, unsigned long *map, bool value)
{
	map[n / 64] = (map[n / 64] & ~BIT(n % 64)) | (unsigned long)value << n % 64;
}

static inline bool __test_and_set_bit(int n, unsigned long *map)
{
	bool was_set = test_bit(n, map);

	__set_bit(n, map);
	return was_set;
}

static inline int find_bit(const unsigned long *map, int bits, int n, bool value)
{
	while (n < bits && test_bit(n, map) != value)
		n += !value && !~map[n / 64] ? 64 - n % 64 : 1;
	return n;
}

static inline void bitmap_set(unsigned long *map, int first, int count)
{
	while (count--)
		__set_bit(first + count, map);
}

static inline void bitmap_and(unsigned long *to, const unsigned long *a, const unsigned long *b,
			      int bits)
{
	for (int i = 0; i < bits / 64; i++)
		to[i] = a[i] & b[i];
}

static inline int bitmap_weight(const unsigned long *map, int bits)
{
	int weight = 0;

	for (int i = 0; i < bits / 64; i++)
		weight += __builtin_popcountl(map[i]);
	return weight;
}

static inline u8 bitrev8(u8 byte)
{
	u8 reversed = 0;

	for (int i = 0; i < 8; i++)
		reversed |= (byte >> i & 1) << (7 - i);
	return reversed;
}

static inline int int_sqrt(int n)
{
	int root = 0;

	while ((root + 1) * (root + 1) <= n)
		root++;
	return root;
}

/* Memory */

#define GFP_KERNEL			0
#define __GFP_RETRY_MAYFAIL		0
#define __GFP_NOWARN			0
#define __GFP_ACCOUNT			0
#define PAGE_SIZE			4096
#define si_mem_available()		LONG_MAX
#define restart_syscall()		(-ERESTARTSYS)
#define kvmalloc(size, gfp)		malloc(size)
#define kvzalloc(size, gfp)		calloc(1, size)
#define kvzalloc_obj(what, ...)		calloc(1, sizeof(what))
#define __vmalloc(size, gfp)		calloc(1, size)
#define vzalloc(size)			calloc(1, size)
#define kvfree				free
#define kvfree_rcu(p, member)		free(p)
#define vfree				free
#define sort(base, n, size, order, swap)	qsort(base, n, size, order)

struct rcu_head { };
struct kref { int count; };

#define kref_init(ref)		((ref)->count = 1)
#define kref_get(ref)		((ref)->count++)
#define kref_put(ref, release)	(--(ref)->count ? (void)0 : release(ref))

struct list_head { struct list_head *next, *prev; };

#define INIT_LIST_HEAD(head)	((head)->next = (head)->prev = (head))
#define list_empty(head)	((head)->next == (head))
#define list_add_tail(new, head)	list_insert(new, (head)->prev)
#define list_move(entry, head)	(list_del_init(entry), list_insert(entry, head))
#define list_for_each_entry(at, head, member)						\
	for (at = container_of((head)->next, typeof(*at), member); &at->member != (head);	\
	     at = container_of(at->member.next, typeof(*at), member))

static inline void list_insert(struct list_head *new, struct list_head *after)
{
	*new = (struct list_head) { after->next, after };
	after->next->prev = new;
	after->next = new;
}

static inline void list_del_init(struct list_head *entry)
{
	entry->prev->next = entry->next;
	entry->next->prev = entry->prev;
	INIT_LIST_HEAD(entry);
}

/* Tasks, time and the lock */

struct pid { int references; };

struct task_struct {
	kuid_t uid;
	struct pid *session, *job;
	int vt;			/* its controlling terminal, as am8052_vt_of_caller() gives it */
};

extern struct task_struct *current;
extern int fg_console;

#define AM8052_ON_NO_CONSOLE	(-1)
#define AM8052_ON_A_TERMINAL	(-2)
#define am8052_vt_foreground()	fg_console
#define am8052_vt_of_caller()	(current->vt)
#define get_pid(pid)		((pid) ? (pid)->references++ : 0, (pid))
#define put_pid(pid)		((void)((pid) ? (pid)->references-- : 0))
#define task_session(task)	((task)->session)
#define task_pgrp(task)		((task)->job)
#define current_uid()		(current->uid)
#define current_fsuid		current_uid
#define ns_capable_noaudit(namespace, capability)	(!current->uid)
#define INVALID_UID		(-1)
#define uid_valid(uid)		((uid) != INVALID_UID)
#define uid_eq(a, b)		((a) == (b))
bool irqs_disabled(void);
#define oops_in_progress	false

#define HZ			250
#define msecs_to_jiffies(ms)	DIV_ROUND_UP((ms) * HZ, 1000)
#define time_after(a, b)	((long)((b) - (a)) < 0)
#define time_in_range(t, a, b)	(!time_after(a, t) && !time_after(t, b))
extern unsigned long jiffies;
void udelay(int us);
void cond_resched(void);

struct mutex { bool held; };

#define mutex_init(mutex)			((mutex)->held = false)
#define mutex_lock_interruptible(mutex)		({ assert(!(mutex)->held); (mutex)->held = true; 0; })
#define mutex_unlock				mutex_init
#define spin_lock_init(lock)			(*(lock) = false)
#define lockdep_assert_held(lock)		assert(*(lock))
#define spin_lock_irq(lock)			({ assert(!*(lock)); *(lock) = true; })
#define spin_unlock_irq(lock)			({ assert(*(lock)); *(lock) = false; })
#define spin_lock_irqsave(lock, flags)		({ (flags) = 0; spin_lock_irq(lock); })
#define spin_trylock_irqsave(lock, flags)	(!*(lock) && spin_lock_irqsave(lock, flags))
#define spin_unlock_irqrestore(lock, flags)	((void)(flags), spin_unlock_irq(lock))

#define DEFINE_LOCK_GUARD_1(name, type, take, give, extra)		\
	struct guard { type *lock; extra; bool over; };			\
	static inline void guard_take(struct guard *_T) { take; }	\
	static inline void guard_end(struct guard *_T) { give; }
#define guard_begin(lock)	({ struct guard _new = { lock }; guard_take(&_new); _new; })
#define guard(name)		guard_##name
#define guard_rcu()		((void)0)
#define guard_am8052 \
	struct guard _guard __attribute__((__cleanup__(guard_end))) = guard_begin
#define scoped_guard(name, lock) \
	for (guard(name)(lock); !_guard.over; _guard.over = true)

struct timer_list {
	void (*function)(struct timer_list *timer);
	unsigned long expires;
	bool pending;
};

#define timer_pending(timer)		((timer)->pending)
#define timer_delete_sync(timer)	((timer)->pending = false)
void timer_setup(struct timer_list *timer, void (*function)(struct timer_list *), int flags);
bool mod_timer(struct timer_list *timer, unsigned long expires);

struct work_struct {
	void (*function)(struct work_struct *work);
	bool pending;
};

#define alloc_ordered_workqueue(name, flags)	malloc(1)
#define system_highpri_wq			true
#define destroy_workqueue			free
#define queue_work(queue, work)			({ assert(queue); (work)->pending = true; })
#define schedule_work(work)			((work)->pending = true)
#define flush_work(work)			((work)->pending = false)
void INIT_WORK(struct work_struct *work, void (*function)(struct work_struct *));

struct auxiliary_device { };
struct notifier_block { };
struct atomic_notifier_head { };

#define ATOMIC_INIT_NOTIFIER_HEAD(head)			((void)0)
#define atomic_notifier_call_chain(head, event, data)	((void)0)

typedef int wait_queue_head_t;

#define init_waitqueue_head(queue)	((void)0)
#define wake_up_all(queue)		((void)0)
#define wait_event_interruptible_timeout(queue, condition, timeout)	\
	({ long _left = timeout; while (!(condition) && --_left) sleep_a_tick(); _left; })
void sleep_a_tick(void);

/* The device */

struct device { int warnings; };
struct pci_dev { struct device dev; int irq; u16 command; };

#define IRQ_NONE			0
#define IRQ_HANDLED			1
#define PCI_COMMAND_INTX_DISABLE	0x400
#define pr_debug(...)			((void)0)
#define dev_warn(dev, ...)		((dev)->warnings++)
#define dev_err_probe(dev, error, ...)	(error)
#define pci_set_master(pdev)		((void)0)
#define pci_clear_master(pdev)		((void)0)
#define pci_read_config_word(pdev, offset, word)	(*(word) = (pdev)->command)
#define pci_write_config_word(pdev, offset, word)	((pdev)->command = (word))
#define devm_request_irq(dev, irq, handler, flags, name, data)	connect_irq(handler, data)
int connect_irq(irqreturn_t (*handler)(int irq, void *data), void *data);
int devm_add_action_or_reset(struct device *dev, void (*action)(void *), void *data);
bool pci_check_and_mask_intx(struct pci_dev *pdev);

#define readb(address)		bus_read(address, 1)
#define readw(address)		bus_read(address, 2)
#define readl(address)		bus_read(address, 4)
#define writeb(value, address)	bus_write(address, 1, value)
#define writew(value, address)	bus_write(address, 2, value)
#define writel(value, address)	bus_write(address, 4, value)
u32 bus_read(const void *address, int size);
void bus_write(void *address, int size, u32 value);

#define TP_PROTO(...)			__VA_ARGS__
#define TRACE_EVENT(name, proto, ...)	void trace_##name(proto)

struct fb_var_screeninfo { };
struct fb_info;
struct vm_area_struct;
#define __user

struct console_font {
	unsigned int width, height, charcount;
	u8 *data;
};

struct font_desc {
	unsigned int width, height, charcount;
	const void *data;
};

const struct font_desc *find_font(const char *name);

#endif
