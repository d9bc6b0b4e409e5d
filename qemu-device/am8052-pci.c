/*
 * Am8052 board: the PCI function
 *
 * Documentation/board.rst is the programming reference.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/datadir.h"
#include "qemu/module.h"
#include "qapi/error.h"
#include "qapi/util.h"
#include "ui/vgafont.h"
#include "trace.h"

#include "am8052-pci.h"

/* Chosen to match the part number. QEMU has not allocated it to this board. */
#define PCI_DEVICE_ID_AM8052    0x8052
#define AM8052_ROM_FILE         "am8052.rom"

/* BAR 0 */
#define REGISTERS_SIZE          0x1000

enum {
    PORT_DATA           = 0x00,
    PORT_POINTER        = 0x02,
    PORT_ACKNOWLEDGE    = 0x04,
    PORTS_END           = 0x06,

    REG_WINDOW_LOW      = 0x10,
    REG_WINDOW_HIGH     = 0x14,
    REG_WINDOW_SIZE     = 0x18,
    REG_DOT_CLOCK       = 0x1c,
    REG_CLK1_DOTS       = 0x20,
    REG_CLK2_DOTS       = 0x24,
    REG_FRAMES          = 0x28,
    REG_BUS_TICKS       = 0x2c,
    REG_BLANK_DELAY     = 0x30,
    REG_CONTROL         = 0x34,
    REG_DISPLAY_SIZE    = 0x38,
    REG_DISPLAY_STATUS  = 0x3c,
    REG_ZOOM            = 0x40,
    REG_SINCE_BLANK     = 0x44,
    REGS_END            = 0x48,
};

#define CONTROL_PIXEL_MEMORY    0x1
#define CONTROL_SECOND_MEMORIES 0x2
#define CONTROL_RESET_CHIP      0x4

static const Am8052Clocks reset_clocks = {
    .dot_khz = 25175,
    .clk1_dots = 4,
    .clk2_dots = 8,
};

static const char *am8052_dma(void *opaque, uint32_t addr, void *buf,
                              size_t len)
{
    /* RAM only: DMA aimed at registers could re-enter this device. */
    const MemTxAttrs attrs = { .memory = true };
    Am8052State *s = opaque;
    PCIDevice *dev = PCI_DEVICE(s);

    if (!(pci_get_word(dev->config + PCI_COMMAND) & PCI_COMMAND_MASTER)) {
        return "bus mastering is off";
    }
    if (addr + len > s->window_size || addr + len - 1 > ~s->window_base) {
        return "outside the DMA window";
    }
    if (pci_dma_rw(dev, s->window_base + addr, buf, len,
                   DMA_DIRECTION_TO_DEVICE, attrs) != MEMTX_OK) {
        return "no readable RAM there";
    }
    return NULL;
}

static void am8052_set_irq(void *opaque, bool level)
{
    am8052_update_irq(opaque);
}

static void am8052_fetched(void *opaque, Am8052Block block, uint32_t addr,
                           const uint16_t *words, int count)
{
    trace_am8052_fetch(opaque, am8052_block_name(block), addr, count);
}

static const Am8052Ops am8052_chip_ops = {
    .read = am8052_dma,
    .set_irq = am8052_set_irq,
    .guest_error = am8052_record_mistake,
    .fetched = am8052_fetched,
    .event = am8052_record_event,
};

/* An access may have waited for the lock while the board was unplugged. */
static bool am8052_is_plugged(void *opaque, hwaddr addr, unsigned size,
                              bool is_write, MemTxAttrs attrs)
{
    return DEVICE(opaque)->realized;
}

static uint64_t am8052_port_read(void *opaque, hwaddr addr, unsigned size)
{
    Am8052State *s = opaque;
    uint16_t value;

    am8052_sync(s);
    switch (addr) {
    case PORT_DATA:
        value = am8052_read_data(&s->chip);
        trace_am8052_chip_read(s, s->chip.pointer, value);
        return value;
    case PORT_ACKNOWLEDGE:
        value = am8052_acknowledge(&s->chip);
        trace_am8052_acknowledge(s, value);
        return value;
    default:
        return s->chip.pointer;
    }
}

static void am8052_port_write(void *opaque, hwaddr addr, uint64_t value,
                              unsigned size)
{
    Am8052State *s = opaque;

    switch (addr) {
    case PORT_DATA:
        trace_am8052_chip_write(s, s->chip.pointer, value);
        am8052_sync(s);
        am8052_write_data(&s->chip, value);
        am8052_arm_timer(s);
        break;
    case PORT_POINTER:
        am8052_write_pointer(&s->chip, value);
        break;
    default:
        am8052_record_mistake(s, "write to the acknowledge port");
    }
}

static const MemoryRegionOps am8052_port_ops = {
    .read = am8052_port_read,
    .write = am8052_port_write,
    .valid.min_access_size = 2,
    .valid.max_access_size = 2,
    .valid.accepts = am8052_is_plugged,
    .endianness = DEVICE_LITTLE_ENDIAN,
};

static uint64_t am8052_board_read(void *opaque, hwaddr offset, unsigned size)
{
    Am8052State *s = opaque;

    am8052_sync(s);
    switch (REG_WINDOW_LOW + offset) {
    case REG_WINDOW_LOW:
        return extract64(s->window_base, 0, 32);
    case REG_WINDOW_HIGH:
        return extract64(s->window_base, 32, 32);
    case REG_WINDOW_SIZE:
        return s->window_size;
    case REG_DOT_CLOCK:
        return s->chip.clocks.dot_khz;
    case REG_CLK1_DOTS:
        return s->chip.clocks.clk1_dots;
    case REG_CLK2_DOTS:
        return s->chip.clocks.clk2_dots;
    case REG_FRAMES:
        return s->chip.frames;
    case REG_BUS_TICKS:
        return s->chip.frame_ticks;
    case REG_SINCE_BLANK:
        return MIN(am8052_since_blank(&s->chip), INT32_MAX);
    case REG_BLANK_DELAY:
        return s->video.blank_delay;
    case REG_CONTROL:
        return (s->video.pixel_memory ? CONTROL_PIXEL_MEMORY : 0) |
               (s->in_use == &s->second ? CONTROL_SECOND_MEMORIES : 0);
    case REG_DISPLAY_SIZE:
        return s->monitor.size;
    case REG_DISPLAY_STATUS:
        return s->monitor.status;
    case REG_ZOOM:
        return s->monitor.zoom;
    default:
        g_assert_not_reached();
    }
}

static void am8052_write_control(Am8052State *s, uint32_t value)
{
    if (value & CONTROL_RESET_CHIP) {
        /* The frame counter is the board's, though the chip's model has it. */
        uint32_t frames = s->chip.frames;

        am8052_reset(&s->chip);
        s->chip.frames = frames;
        am8052_arm_timer(s);
    }
    am8052_use_memories(s, value & CONTROL_SECOND_MEMORIES,
                        value & CONTROL_PIXEL_MEMORY);
    am8052_invalidate(s);
}

static void am8052_board_write(void *opaque, hwaddr offset, uint64_t value,
                               unsigned size)
{
    Am8052State *s = opaque;
    Am8052Clocks clocks = s->chip.clocks;

    trace_am8052_board_write(s, REG_WINDOW_LOW + offset, value);
    am8052_sync(s);
    switch (REG_WINDOW_LOW + offset) {
    case REG_WINDOW_LOW:
        s->window_base = deposit64(s->window_base, 0, 32, value);
        return;
    case REG_WINDOW_HIGH:
        s->window_base = deposit64(s->window_base, 32, 32, value);
        return;
    case REG_WINDOW_SIZE:
        s->window_size = value;
        return;
    case REG_BLANK_DELAY:
        s->video.blank_delay = value & AM8052_MAX_BLANK_DELAY;
        am8052_invalidate(s);
        return;
    case REG_CONTROL:
        am8052_write_control(s, value);
        return;
    case REG_DISPLAY_STATUS:
        am8052_monitor_write_status(s, value);
        return;
    case REG_ZOOM:
        if (am8052_zoom_valid(value)) {
            s->monitor.zoom = value;
        } else {
            am8052_record_mistake(s, "the zoom is not from 2 to 16");
        }
        return;
    case REG_DOT_CLOCK:
        clocks.dot_khz = value;
        break;
    case REG_CLK1_DOTS:
        clocks.clk1_dots = value;
        break;
    case REG_CLK2_DOTS:
        clocks.clk2_dots = value;
        break;
    default:
        am8052_record_mistake(s, "write to a read-only board register");
        return;
    }
    am8052_set_clocks(&s->chip, &clocks);
    am8052_arm_timer(s);
}

static const MemoryRegionOps am8052_board_ops = {
    .read = am8052_board_read,
    .write = am8052_board_write,
    .valid.min_access_size = 4,
    .valid.max_access_size = 4,
    .valid.accepts = am8052_is_plugged,
    .endianness = DEVICE_LITTLE_ENDIAN,
};

/* Rows that were due must be read before bus mastering changes. */
static void am8052_config_write(PCIDevice *dev, uint32_t addr, uint32_t value,
                                int len)
{
    am8052_sync(AM8052(dev));
    pci_default_write_config(dev, addr, value, len);
}

static void am8052_reset_hold(Object *obj, ResetType type)
{
    Am8052State *s = AM8052(obj);
    Am8052Ram *vram = &s->first.vram;

    timer_del(&s->timer);
    s->window_base = 0;
    s->window_size = 0;
    am8052_monitor_reset(s);
    am8052_reset(&s->chip);
    am8052_set_clocks(&s->chip, &reset_clocks);
    am8052_use_memories(s, false, false);
    am8052_video_reset(&s->video, vgafont16);
    memcpy(memory_region_get_ram_ptr(&vram->region), vram->copy,
           AM8052_VRAM_SIZE);
    memory_region_set_dirty(&vram->region, 0, AM8052_VRAM_SIZE);
    am8052_inspect_reset(s);
    am8052_invalidate(s);
}

static const QEnumLookup phosphor_names = {
    .array = (const char *const[]) {
        [AM8052_PHOSPHOR_WHITE] = "white",
        [AM8052_PHOSPHOR_GREEN] = "green",
        [AM8052_PHOSPHOR_AMBER] = "amber",
    },
    .size = AM8052_PHOSPHOR_AMBER + 1,
};

static int am8052_get_phosphor(Object *obj, Error **errp)
{
    return AM8052(obj)->video.phosphor;
}

static void am8052_set_phosphor(Object *obj, int value, Error **errp)
{
    AM8052(obj)->video.phosphor = value;
    am8052_invalidate(obj);
}

/* Not PCIDeviceClass.romfile, which makes a missing file an error. */
static void am8052_find_rom(PCIDevice *dev)
{
    g_autofree char *path = qemu_find_file(QEMU_FILE_TYPE_BIOS,
                                           AM8052_ROM_FILE);

    if (path && !dev->romfile && dev->rom_bar) {
        dev->romfile = g_strdup(AM8052_ROM_FILE);
    }
}

static void am8052_realize(PCIDevice *dev, Error **errp)
{
    Am8052State *s = AM8052(dev);
    Object *obj = OBJECT(dev);

    if (!am8052_memories_init(s, errp)) {
        return;
    }

    memory_region_init_io(&s->registers, obj, &unassigned_io_ops, NULL,
                          "am8052.registers", REGISTERS_SIZE);
    memory_region_init_io(&s->chip_ports, obj, &am8052_port_ops, s,
                          "am8052.chip", PORTS_END);
    memory_region_init_io(&s->board_registers, obj, &am8052_board_ops, s,
                          "am8052.board", REGS_END - REG_WINDOW_LOW);
    memory_region_add_subregion(&s->registers, 0, &s->chip_ports);
    memory_region_add_subregion(&s->registers, REG_WINDOW_LOW,
                                &s->board_registers);

    pci_register_bar(dev, 0, PCI_BASE_ADDRESS_SPACE_MEMORY, &s->registers);
    pci_register_bar(dev, 1, PCI_BASE_ADDRESS_MEM_PREFETCH,
                     &s->first.vram.region);
    /*
     * Not prefetchable: old streams from boards without these BARs have 0 in
     * their type bits, and would not load if those differed. Their address of 0
     * leaves them unmapped until the firmware next assigns one.
     */
    pci_register_bar(dev, 2, PCI_BASE_ADDRESS_SPACE_MEMORY,
                     &s->first.pixels.region);
    pci_register_bar(dev, 3, PCI_BASE_ADDRESS_SPACE_MEMORY,
                     &s->second.vram.region);
    pci_register_bar(dev, 4, PCI_BASE_ADDRESS_SPACE_MEMORY,
                     &s->second.pixels.region);
    pci_config_set_interrupt_pin(dev->config, 1);
    am8052_find_rom(dev);

    am8052_init(&s->chip, &am8052_chip_ops, s);
    am8052_monitor_init(s);
    am8052_display_init(s);
    am8052_clock_init(s);
}

static void am8052_exit(PCIDevice *dev)
{
    Am8052State *s = AM8052(dev);

    am8052_clock_exit(s);
    am8052_display_exit(s);
    am8052_monitor_exit(s);
    am8052_reset(&s->chip);
    /* A subregion holds a reference to the device that owns it. */
    memory_region_del_subregion(&s->registers, &s->chip_ports);
    memory_region_del_subregion(&s->registers, &s->board_registers);
    am8052_memories_exit(s);
}

static void am8052_finalize(Object *obj)
{
    am8052_memories_finalize(AM8052(obj));
}

static void am8052_class_init(ObjectClass *klass, const void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(klass);
    ResettableClass *rc = RESETTABLE_CLASS(klass);

    pc->vendor_id = PCI_VENDOR_ID_QEMU;
    pc->device_id = PCI_DEVICE_ID_AM8052;
    pc->class_id = PCI_CLASS_DISPLAY_OTHER;
    pc->revision = 1;
    pc->realize = am8052_realize;
    pc->exit = am8052_exit;
    pc->config_write = am8052_config_write;

    rc->phases.hold = am8052_reset_hold;
    dc->desc = "AMD Am8052 CRT controller";
    dc->vmsd = &vmstate_am8052;
    set_bit(DEVICE_CATEGORY_DISPLAY, dc->categories);

    object_class_property_add_enum(klass, "phosphor", "Am8052Phosphor",
                                   &phosphor_names, am8052_get_phosphor,
                                   am8052_set_phosphor);
    object_class_property_set_description(klass, "phosphor",
        "The tube: white (shows colours), green or amber");
    am8052_inspect_class_init(klass);
}

static const TypeInfo am8052_types[] = {
    {
        .name = TYPE_AM8052,
        .parent = TYPE_PCI_DEVICE,
        .instance_size = sizeof(Am8052State),
        .instance_finalize = am8052_finalize,
        .class_init = am8052_class_init,
        .interfaces = (InterfaceInfo[]) {
            { INTERFACE_CONVENTIONAL_PCI_DEVICE },
            { },
        },
    },
};

DEFINE_TYPES(am8052_types)
