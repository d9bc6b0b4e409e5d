/* SPDX-License-Identifier: GPL-2.0 */
/* The driver is written for the newest Linux. This gives older ones, from 6.1, what they lack. */
#ifndef AM8052_COMPAT_H
#define AM8052_COMPAT_H

#include <linux/console.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define console_list_lock	console_lock
#define console_list_unlock	console_unlock
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define KD_FONT_OP_SET_TALL	4
#define KD_FONT_OP_GET_TALL	5
#define vm_flags_set(vma, flags)	((vma)->vm_flags |= (flags))
#define AM8052_DEVNODE_CONST
#else
#define AM8052_DEVNODE_CONST	const
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define AM8052_TTY_WRITE(name, tty, buf, count) \
	int name(struct tty_struct *tty, const u8 *buf, int count)
#define AM8052_RECEIVE_BUF(name, port, buf, flags, count) \
	int name(struct tty_port *port, const u8 *buf, const u8 *flags, size_t count)
#else
#define AM8052_TTY_WRITE(name, tty, buf, count) \
	ssize_t name(struct tty_struct *tty, const u8 *buf, size_t count)
#define AM8052_RECEIVE_BUF(name, port, buf, flags, count) \
	size_t name(struct tty_port *port, const u8 *buf, const u8 *flags, size_t count)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define AM8052_XCHAR	char
#else
#define AM8052_XCHAR	u8
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
/* Wraps the operations of vt.c, which have the newer signatures. */
#define AM8052_DEFINE_CONSW_OPS								\
static void old_putc(struct vc_data *vc, int c, int y, int x)				\
{ u16 cell = c; vt_putcs(vc, &cell, 1, y, x); }						\
static void old_putcs(struct vc_data *vc, const u16 *s, int count, int y, int x)	\
{ vt_putcs(vc, s, count, y, x); }							\
static void old_cursor(struct vc_data *vc, int mode)					\
{ vt_cursor(vc, mode != CM_ERASE); }							\
static int old_blank(struct vc_data *vc, int blank, int mode_switch)			\
{ return vt_blank(vc, blank, mode_switch); }						\
static int old_font_set(struct vc_data *vc, struct console_font *font, unsigned int f)	\
{ return vt_font_set(vc, font, 32, f); }						\
static int old_font_get(struct vc_data *vc, struct console_font *font)			\
{ return vt_font_get(vc, font, 32); }							\
static int old_font_default(struct vc_data *vc, struct console_font *font, char *name)	\
{ return vt_font_default(vc, font, name); }						\
static int old_resize(struct vc_data *vc, unsigned int w, unsigned int h, unsigned int u) \
{ return vt_check_size(vc, w, h, u); }
#define AM8052_CONSW_OP(op, function)	.con_##op = old_##op
#define AM8052_CONSW_EXTRA_OPS		.con_putc = old_putc,
#define AM8052_BLANK_MODE		int
#else
#define AM8052_DEFINE_CONSW_OPS
#define AM8052_CONSW_OP(op, function)	.con_##op = function
#define AM8052_CONSW_EXTRA_OPS
#define AM8052_BLANK_MODE		enum vesa_blank_mode
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 14, 0)
#define kthread_run_worker	kthread_create_worker
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#include <linux/pfn_t.h>
#define am8052_insert_mixed(vma, address, pfn) \
	vmf_insert_mixed(vma, address, __pfn_to_pfn_t(pfn, PFN_DEV))
#define system_percpu_wq	system_wq
#define system_dfl_wq		system_unbound_wq
#else
#define am8052_insert_mixed	vmf_insert_mixed
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 0, 0)
#define TTY_DRIVER_NO_WORKQUEUE	0
#endif

/* Stable kernels may get these as backports, so test for the macro and not the version. */
#ifndef kzalloc_obj
#define compat_gfp(unused, gfp, ...)	gfp
#define compat_alloc(how, what, ...) \
	((typeof(what) *)how(sizeof(what), compat_gfp(, ##__VA_ARGS__, GFP_KERNEL)))
#define kzalloc_obj(what, ...)		compat_alloc(kzalloc, what, ##__VA_ARGS__)
#define kvzalloc_obj(what, ...)		compat_alloc(kvzalloc, what, ##__VA_ARGS__)
#endif

#endif
