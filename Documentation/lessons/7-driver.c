// SPDX-License-Identifier: GPL-2.0
/*
 * Lesson 7: a Linux driver. It makes one board the tty /dev/ttyLESSON0, which scrolls smoothly.
 *
 * The rows are a ring, as in lesson 4. A writer may run ahead of the screen until the ring is
 * full, and the interrupt handler scrolls until the cursor is in sight.
 */
#include <linux/dma-mapping.h>
#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/tty.h>

#define COLUMNS		80
#define ROWS		25
#define RING		64	/* a power of two, so that the counts of rows may wrap */
#define TSLC		(15 << 10)	/* a row is 16 scan lines */

/* BAR 0, and the attribute table in BAR 1 */
#define DATA_PORT	0x00
#define POINTER_PORT	0x02
#define WINDOW_LOW	0x10
#define WINDOW_HIGH	0x14
#define WINDOW_SIZE	0x18
#define ENTRY(pins)	(0x80000 + 8 * (pins))
#define CURSOR_PIN	BIT(11)

/* The chip's registers. The lists lie in the first 64 KiB, so a pointer's upper word is 0. */
#define MODE1		0x00
#define MODE2		0x01
#define TOP_SOFT	0x05
#define TOP_HARD	0x0a

#define MODE1_DE	BIT(0)
#define MODE2_IPS	BIT(0)
#define MODE2_IES	BIT(1)
#define MODE2_SIP	BIT(8)
#define MODE2_CUE	BIT(15)

#define LNK		BIT(15)
#define CONTROL_SSE	BIT(0)
#define CONTROL_UP	(BIT(1) | 3 << 3)	/* by four scan lines in each frame */

struct pointer {
	__le16 upper, lower;
};

/* All that the chip reads */
struct lists {
	struct main_block {
		struct pointer first_row;
		__le16 cursor, fill, control, vectors, height;
	} main[2];
	__le16 format[5];
	struct row {
		struct pointer next;
		__le16 count;
		struct pointer codes, attributes, format;
	} rows[RING];
	u8 codes[RING][COLUMNS];
};

#define ADDRESS(member) offsetof(struct lists, member)

static struct {
	struct tty_port port;
	spinlock_t lock;	/* covers the chip, the lists and all below */
	void __iomem *regs;
	struct lists *lists;	/* NULL while there is no board */

	/* Rows are counted from the first ever written. */
	unsigned int top;	/* the first row of the list that the chip shows */
	unsigned int row, column;
	bool armed;		/* the soft pointer has the list for top + 1 */
	enum { TEXT, ESCAPE, SEQUENCE } state;
} crt = {
	.lock = __SPIN_LOCK_UNLOCKED(crt.lock),
};

static struct tty_driver *lesson_tty;

static void chip_write(u8 reg, u16 value)
{
	writew(reg, crt.regs + POINTER_PORT);
	writew(value, crt.regs + DATA_PORT);
}

static u16 chip_read(u8 reg)
{
	writew(reg, crt.regs + POINTER_PORT);
	return readw(crt.regs + DATA_PORT);
}

/* Makes the Main Definition Block for a screen that begins at row @top, and gives its address. */
static u16 make_list(unsigned int top)
{
	struct main_block *block = &crt.lists->main[top % 2];
	unsigned int y = crt.row - top;

	/* The chip may be reading this block, so each word changes in one store. */
	WRITE_ONCE(block->first_row.lower, cpu_to_le16(ADDRESS(rows[top % RING])));
	WRITE_ONCE(block->cursor, cpu_to_le16(crt.column << 8 | y));
	WRITE_ONCE(block->control, cpu_to_le16(CONTROL_UP | (y >= ROWS ? CONTROL_SSE : 0)));
	WRITE_ONCE(block->height, cpu_to_le16(TSLC));
	return ADDRESS(main[top % 2]);
}

/* The chip has taken the soft pointer, so the row that left the screen is free. */
static void note_relink(void)
{
	if (crt.armed)
		crt.top++;
	crt.armed = false;
}

/* The chip interrupts as each row begins to move, and when the last has stopped. */
static irqreturn_t lesson_interrupt(int irq, void *unused)
{
	scoped_guard(spinlock_irqsave, &crt.lock) {
		u16 mode2 = chip_read(MODE2);

		if (!(mode2 & MODE2_IPS))
			return IRQ_NONE;

		note_relink();
		if (mode2 & MODE2_SIP) {
			chip_write(TOP_SOFT, make_list(crt.top + 1));
			crt.armed = true;
		}
		chip_write(MODE2, MODE2_CUE | MODE2_IES);

		/* If this CPU was held up, that write may have cleared the last interrupt. */
		if (!(chip_read(MODE2) & MODE2_SIP)) {
			note_relink();
			make_list(crt.top);
		}
	}
	tty_port_tty_wakeup(&crt.port);
	return IRQ_HANDLED;
}

/* Any character may begin a new row, so there is room for as many as there are free rows. */
static unsigned int free_rows(void)
{
	return RING - 1 - (crt.row - crt.top);
}

static void new_row(void)
{
	crt.row++;
	memset(crt.lists->codes[crt.row % RING], ' ', COLUMNS);
}

static void put_char(u8 c)
{
	/* Control sequences are passed over. */
	if (crt.state != TEXT) {
		if (crt.state == ESCAPE && c == '[')
			crt.state = SEQUENCE;
		else if (crt.state == ESCAPE || c >= '@')
			crt.state = TEXT;
	} else if (c == '\033') {
		crt.state = ESCAPE;
	} else if (c == '\n') {
		new_row();
	} else if (c == '\r') {
		crt.column = 0;
	} else if (c == '\b' && crt.column) {
		crt.column--;
	} else if (c == '\t') {
		crt.column = min((crt.column | 7) + 1, COLUMNS - 1U);
	} else if (c >= ' ') {
		if (crt.column == COLUMNS) {
			crt.column = 0;
			new_row();
		}
		crt.lists->codes[crt.row % RING][crt.column++] = c;
	}
}

static ssize_t lesson_write(struct tty_struct *tty, const u8 *buf, size_t count)
{
	size_t done = 0;

	guard(spinlock_irqsave)(&crt.lock);
	if (!crt.lists)
		return -EIO;
	while (done < count && free_rows())
		put_char(buf[done++]);

	/* This moves the cursor, and sets SSE if that has left the screen. */
	make_list(crt.top);
	if (crt.armed)
		make_list(crt.top + 1);
	return done;
}

static unsigned int lesson_write_room(struct tty_struct *tty)
{
	guard(spinlock_irqsave)(&crt.lock);
	return free_rows();
}

static int lesson_open(struct tty_struct *tty, struct file *file)
{
	tty->winsize = (struct winsize){ .ws_row = ROWS, .ws_col = COLUMNS };
	return tty_port_open(&crt.port, tty, file);
}

static void lesson_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(&crt.port, tty, file);
}

static void lesson_hangup(struct tty_struct *tty)
{
	tty_port_hangup(&crt.port);
}

static const struct tty_operations lesson_operations = {
	.open		= lesson_open,
	.close		= lesson_close,
	.hangup		= lesson_hangup,
	.write		= lesson_write,
	.write_room	= lesson_write_room,
};

static const struct tty_port_operations lesson_port_operations;

static void link_rows(struct lists *lists)
{
	lists->format[0] = cpu_to_le16(TSLC | 15);
	memset(lists->codes, ' ', sizeof(lists->codes));
	for (int i = 0; i < RING; i++)
		lists->rows[i] = (struct row){
			.next = { cpu_to_le16(LNK), cpu_to_le16(ADDRESS(rows[(i + 1) % RING])) },
			.count = cpu_to_le16(COLUMNS),
			.codes.lower = cpu_to_le16(ADDRESS(codes[i])),
			.format.lower = cpu_to_le16(ADDRESS(format)),
		};
}

/* The font and the clocks stay as reset left them. */
static void set_up_board(void __iomem *video_ram, dma_addr_t window)
{
	static const u16 registers[][2] = {
		{ MODE1, 0 }, { MODE2, 0 },			/* stop, if the BIOS ran it */
		{ 0x16, 17 }, { 0x18, 97 }, { 0x17, 99 },	/* as in lesson 1 */
		{ 0x11, 34 << 6 | 1 }, { 0x12, 434 }, { 0x13, 446 },
		{ 0x10, 0xff }, { 0x08, 1 },
		{ 0x02, BIT(13) },				/* only the cursor pin is on */
	};

	for (int i = 0; i < ARRAY_SIZE(registers); i++)
		chip_write(registers[i][0], registers[i][1]);
	writel(lower_32_bits(window), crt.regs + WINDOW_LOW);
	writel(upper_32_bits(window), crt.regs + WINDOW_HIGH);
	writel(sizeof(struct lists), crt.regs + WINDOW_SIZE);

	writel(0xaaaaaa, video_ram + ENTRY(0));
	writel(0, video_ram + ENTRY(0) + 4);
	writel(0, video_ram + ENTRY(CURSOR_PIN));
	writel(0xaaaaaa, video_ram + ENTRY(CURSOR_PIN) + 4);
}

static void start_chip(struct lists *lists)
{
	guard(spinlock_irqsave)(&crt.lock);
	crt.lists = lists;
	crt.top = crt.row = crt.column = 0;
	crt.armed = false;
	chip_write(TOP_HARD, make_list(0));
	chip_write(MODE2, MODE2_CUE | MODE2_IES);
	chip_write(MODE1, MODE1_DE);
}

/* This runs before the kernel frees the interrupt and the lists. */
static void stop_chip(void *unused)
{
	guard(spinlock_irqsave)(&crt.lock);
	chip_write(MODE1, 0);
	chip_write(MODE2, 0);
	crt.lists = NULL;
}

static int lesson_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct device *dev = &pdev->dev;
	void __iomem *video_ram;
	struct lists *lists;
	dma_addr_t window;
	int err;

	if (crt.lists)
		return dev_err_probe(dev, -EBUSY, "this driver serves only one board\n");

	err = pcim_enable_device(pdev);
	if (err)
		return err;
	crt.regs = pcim_iomap(pdev, 0, 0);
	video_ram = pcim_iomap(pdev, 1, 0);
	lists = dmam_alloc_coherent(dev, sizeof(*lists), &window, GFP_KERNEL);
	if (!crt.regs || !video_ram || !lists)
		return -ENOMEM;

	link_rows(lists);
	set_up_board(video_ram, window);
	pci_set_master(pdev);
	err = devm_request_irq(dev, pdev->irq, lesson_interrupt, IRQF_SHARED, KBUILD_MODNAME, &crt);
	if (err)
		return err;

	start_chip(lists);
	err = devm_add_action_or_reset(dev, stop_chip, NULL);
	if (err)
		return err;
	return PTR_ERR_OR_ZERO(tty_port_register_device(&crt.port, lesson_tty, 0, dev));
}

static void lesson_remove(struct pci_dev *pdev)
{
	tty_port_unregister_device(&crt.port, lesson_tty, 0);
	tty_port_tty_hangup(&crt.port, false);
}

static const struct pci_device_id lesson_ids[] = {
	{ PCI_DEVICE(0x1234, 0x8052) },
	{ }
};

static struct pci_driver lesson_pci = {
	.name		= KBUILD_MODNAME,
	.id_table	= lesson_ids,
	.probe		= lesson_probe,
	.remove		= lesson_remove,
};

static int __init lesson_init(void)
{
	int err;

	lesson_tty = tty_alloc_driver(1, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV);
	if (IS_ERR(lesson_tty))
		return PTR_ERR(lesson_tty);
	lesson_tty->driver_name = KBUILD_MODNAME;
	lesson_tty->name = "ttyLESSON";
	lesson_tty->type = TTY_DRIVER_TYPE_CONSOLE;
	lesson_tty->init_termios = tty_std_termios;
	tty_set_operations(lesson_tty, &lesson_operations);
	tty_port_init(&crt.port);
	crt.port.ops = &lesson_port_operations;

	err = tty_register_driver(lesson_tty);
	if (err)
		goto put;
	err = pci_register_driver(&lesson_pci);
	if (err)
		goto unregister;
	return 0;

unregister:
	tty_unregister_driver(lesson_tty);
put:
	tty_driver_kref_put(lesson_tty);
	tty_port_destroy(&crt.port);
	return err;
}
module_init(lesson_init);

static void __exit lesson_exit(void)
{
	pci_unregister_driver(&lesson_pci);
	tty_unregister_driver(lesson_tty);
	tty_driver_kref_put(lesson_tty);
	tty_port_destroy(&crt.port);
}
module_exit(lesson_exit);

MODULE_DESCRIPTION("A lesson's tty on the Am8052");
MODULE_LICENSE("GPL");
