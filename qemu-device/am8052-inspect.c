/*
 * Am8052 board: what a debugger or the inspector can see and ask for
 *
 * These are properties, for qom-get and qom-set. Reading one changes nothing.
 * Documentation/device.rst describes them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/log.h"
#include "qapi/error.h"
#include "qapi/qapi-builtin-visit.h"
#include "qapi/util.h"
#include "qapi/visitor.h"
#include "trace.h"

#include "am8052-pci.h"

/* Above the 128 rows of 8 blocks, with windows, that a full screen takes */
#define MAX_INSPECTED_BLOCKS    3000

void am8052_inspect_reset(Am8052State *s)
{
    s->event_count = 0;
    memset(s->mistakes, 0, sizeof(s->mistakes));
}

/* The main loop stops the machine; a timer or a processor cannot. */
void am8052_reached(Am8052State *s, Am8052StopAt point)
{
    if (s->stop_at == point) {
        s->stop_at = AM8052_STOP_AT_NONE;
        qemu_system_vmstop_request_prepare();
        qemu_system_vmstop_request(RUN_STATE_PAUSED);
    }
}

void am8052_record_event(void *opaque, Am8052Event event, const char *message)
{
    Am8052State *s = opaque;
    Am8052Record *record = &s->events[s->event_count++ % AM8052_EVENTS_KEPT];
    uint32_t frame = s->chip.frames;

    record->frame = frame;
    record->event = event;
    g_strlcpy(record->text, message, sizeof(record->text));

    switch (event) {
    case AM8052_EVENT_INTERRUPT:
        trace_am8052_event_interrupt(s, frame, message);
        am8052_reached(s, AM8052_STOP_AT_INTERRUPT);
        break;
    case AM8052_EVENT_ACKNOWLEDGE:
        trace_am8052_event_acknowledge(s, frame, message);
        break;
    case AM8052_EVENT_HARD_POINTER:
        trace_am8052_event_hard_pointer(s, frame, message);
        break;
    case AM8052_EVENT_SOFT_POINTER:
        trace_am8052_event_soft_pointer(s, frame, message);
        break;
    case AM8052_EVENT_RELINK:
        trace_am8052_event_relink(s, frame, message);
        break;
    case AM8052_EVENT_SCROLL:
        trace_am8052_event_scroll(s, frame, message);
        break;
    }
}

/* Most mistakes come again in every frame, so each text is kept only once. */
void am8052_record_mistake(void *opaque, const char *message)
{
    Am8052State *s = opaque;
    Am8052Record *kept = s->mistakes;
    int old = 0;

    qemu_log_mask(LOG_GUEST_ERROR, "%s: %s\n", DEVICE(s)->id ?: TYPE_AM8052,
                  message);

    while (old < AM8052_MISTAKES_KEPT - 1 && strcmp(kept[old].text, message)) {
        old++;
    }
    memmove(kept + 1, kept, old * sizeof(*kept));
    kept->frame = s->chip.frames;
    g_strlcpy(kept->text, message, sizeof(kept->text));
}

static void am8052_append_line(void *opaque, const Am8052Note *note)
{
    strList ***tail = opaque;

    QAPI_LIST_APPEND(*tail, g_strdup(note->text));
}

static void am8052_get_display_list(Object *obj, Visitor *v, const char *name,
                                    void *opaque, Error **errp)
{
    g_autoptr(strList) lines = NULL;
    strList **tail = &lines;

    am8052_dump(&AM8052(obj)->chip, am8052_append_line, &tail);
    visit_type_strList(v, name, &lines, errp);
}

/* A getter's visitor only writes, and so cannot fail. */
static void put_int(Visitor *v, const char *name, int64_t value)
{
    visit_type_int(v, name, &value, &error_abort);
}

static void put_bool(Visitor *v, const char *name, bool value)
{
    visit_type_bool(v, name, &value, &error_abort);
}

static void put_str(Visitor *v, const char *name, const char *value)
{
    visit_type_str(v, name, (char **)&value, &error_abort);
}

static void start_struct(Visitor *v, const char *name)
{
    visit_start_struct(v, name, NULL, 0, &error_abort);
}

static void start_list(Visitor *v, const char *name)
{
    visit_start_list(v, name, NULL, 0, &error_abort);
}

static void put_window(Visitor *v, const uint16_t *w)
{
    start_struct(v, "window");
    put_int(v, "top", FIELD_EX16(w[AM8052_WD_ROWS], AM8052_WD, FIRST));
    put_int(v, "bottom", FIELD_EX16(w[AM8052_WD_ROWS], AM8052_WD, LAST));
    put_int(v, "left", FIELD_EX16(w[AM8052_WD_COLUMNS], AM8052_WD, FIRST));
    put_int(v, "right", FIELD_EX16(w[AM8052_WD_COLUMNS], AM8052_WD, LAST));
    put_bool(v, "scrolls", w[0] & AM8052_POINTER_FLAG);
    visit_end_struct(v, NULL);
}

typedef struct BlockList {
    const Am8052Chip *chip;
    Visitor *visitor;
    int count;
} BlockList;

static void put_note(void *opaque, const Am8052Note *note)
{
    BlockList *list = opaque;
    Visitor *v = list->visitor;

    if (note->kind == AM8052_NOTE_SUMMARY ||
        ++list->count > MAX_INSPECTED_BLOCKS) {
        return;
    }
    start_struct(v, NULL);
    put_str(v, "text", note->text);
    if (note->kind == AM8052_NOTE_ERROR) {
        put_str(v, "kind", "error");
    } else {
        put_str(v, "kind", am8052_block_name(note->block));
        put_int(v, "address", note->addr);
        put_bool(v, "in-window", note->layer == AM8052_WINDOW);
        put_int(v, "row", note->row);
        put_int(v, "top", note->top);
        /* These blocks begin with a pointer to a row. */
        if (note->block < AM8052_SEGMENT) {
            put_int(v, "link", am8052_address(list->chip, note->words));
        }
        if (note->block == AM8052_WINDOW_DEFINITION) {
            put_window(v, note->words);
        }
    }
    visit_end_struct(v, NULL);
}

static void put_blocks(Visitor *v, const Am8052Chip *c)
{
    BlockList list = { .chip = c, .visitor = v };

    start_list(v, "blocks");
    am8052_dump(c, put_note, &list);
    visit_end_list(v, NULL);
    put_bool(v, "cut-short", list.count > MAX_INSPECTED_BLOCKS);
}

static void put_picture(Visitor *v, const Am8052State *s)
{
    const Am8052Frame *frame = am8052_shown_frame(&s->chip);
    int columns = 0;

    for (unsigned i = 0; i < frame->band_count; i++) {
        columns = MAX(columns, am8052_video_columns(&s->video, &frame->geometry,
                                                    &frame->band[i]));
    }
    put_int(v, "width", frame->geometry.width);
    put_int(v, "lines", frame->geometry.lines);
    put_int(v, "columns", columns);
}

static void put_registers(Visitor *v, const Am8052Chip *c)
{
    start_list(v, "registers");
    for (int i = 0; i < AM8052_NUM_REGS; i++) {
        bool sip = i == AM8052_MODE2 && c->scroll.active;

        put_int(v, NULL, c->reg[i] | (sip ? AM8052_MODE2_SIP : 0));
    }
    visit_end_list(v, NULL);

    for (int layer = 0; layer < AM8052_LAYERS; layer++) {
        const Am8052TopPointer *top = &c->top[layer];
        bool scrolled = c->scroll.windows == (layer == AM8052_WINDOW);

        start_struct(v, layer == AM8052_WINDOW ? "top-of-window"
                                               : "top-of-page");
        put_int(v, "hard", am8052_address(c, top->hard));
        put_int(v, "soft", am8052_address(c, top->soft));
        put_bool(v, "armed", top->armed);
        put_bool(v, "scrolling", scrolled && c->scroll.active);
        put_int(v, "offset", scrolled ? c->scroll.offset : 0);
        visit_end_struct(v, NULL);
    }
}

static void put_record(Visitor *v, const Am8052Record *record, const char *name)
{
    start_struct(v, NULL);
    put_int(v, "frame", record->frame);
    put_str(v, "name", name);
    put_str(v, "text", record->text);
    visit_end_struct(v, NULL);
}

/* Both lists have the latest first. */
static void put_history(Visitor *v, const Am8052State *s)
{
    start_list(v, "events");
    for (uint64_t i = 1; i <= MIN(s->event_count, AM8052_EVENTS_KEPT); i++) {
        const Am8052Record *record =
            &s->events[(s->event_count - i) % AM8052_EVENTS_KEPT];

        put_record(v, record, am8052_event_name(record->event));
    }
    visit_end_list(v, NULL);

    start_list(v, "mistakes");
    for (int i = 0; i < AM8052_MISTAKES_KEPT && s->mistakes[i].text[0]; i++) {
        put_record(v, &s->mistakes[i], "mistake");
    }
    visit_end_list(v, NULL);
}

static void am8052_get_inspection(Object *obj, Visitor *v, const char *name,
                                  void *opaque, Error **errp)
{
    const Am8052State *s = AM8052(obj);
    const Am8052Chip *c = &s->chip;

    start_struct(v, name);
    put_int(v, "frame", c->frames);
    put_int(v, "bus-ticks", c->frame_ticks);
    put_int(v, "bus-permille", am8052_bus_load(c));
    put_picture(v, s);
    put_registers(v, c);
    put_blocks(v, c);
    put_history(v, s);
    visit_end_struct(v, NULL);
}

static const QEnumLookup stop_at_names = {
    .array = (const char *const[]) {
        [AM8052_STOP_AT_NONE] = "none",
        [AM8052_STOP_AT_FRAME] = "frame",
        [AM8052_STOP_AT_INTERRUPT] = "interrupt",
    },
    .size = AM8052_STOP_AT_INTERRUPT + 1,
};

static int am8052_get_stop_at(Object *obj, Error **errp)
{
    return AM8052(obj)->stop_at;
}

static void am8052_set_stop_at(Object *obj, int value, Error **errp)
{
    AM8052(obj)->stop_at = value;
}

void am8052_inspect_class_init(ObjectClass *klass)
{
    object_class_property_add(klass, "display-list", "strList",
                              am8052_get_display_list, NULL, NULL, NULL);
    object_class_property_set_description(klass, "display-list",
        "The linked lists in guest memory, decoded (read-only)");
    object_class_property_add(klass, "x-inspection", "struct",
                              am8052_get_inspection, NULL, NULL, NULL);
    object_class_property_set_description(klass, "x-inspection",
        "The registers, lists and latest events, for programs (read-only)");
    object_class_property_add_enum(klass, "stop-at", "Am8052StopAt",
                                   &stop_at_names, am8052_get_stop_at,
                                   am8052_set_stop_at);
    object_class_property_set_description(klass, "stop-at",
        "Pause the machine once, at the next: frame, interrupt or none");
    object_class_property_add_str(klass, "screen-text",
                                  am8052_get_screen_text, NULL);
    object_class_property_set_description(klass, "screen-text",
        "The characters and colours that the screen shows (read-only)");
}
