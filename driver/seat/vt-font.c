// SPDX-License-Identifier: GPL-2.0
/*
 * A font that root loads on the VTs also goes to the terminal that is in front.
 *
 * setfont sends the Unicode map after the font, and Linux tells no driver of that. So for a
 * while the map is read again whenever there is new text to show, and a last time at the end.
 */
#include <linux/consolemap.h>
#include <linux/jhash.h>

#include "internal.h"

#define MAP_WAIT	(5 * HZ)

/*
 * Linux tells a module only the lowest code point of each glyph. So Cyrillic and Greek letters
 * that share a glyph with a Latin one would be missing from the map. This table puts them back.
 */
static const struct shared_glyphs {
	u16 sign;		/* a letter that only such a font has: Б, Λ */
	const char *letters, *drawn_as;	/* in UTF-8, of one or two bytes each */
} shared_glyphs[] = {
	{ 0x0411, "АВЕЁКМНОРСТХаеёорсухІіЇїЈјЅѕГПФ",
		  "ABEËKMHOPCTXaeëopcyxIiÏïJjSsΓΠΦ" },
	{ 0x039b, "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοΪϊόμ",
		  "ABEZHIKMNOPTYXoÏïóµ" },
};

#define MAP_ROOM	(AM8052_MAX_GLYPHS + 64)

static int glyph_of(const struct am8052_mapping *map, unsigned int count, u32 code)
{
	for (unsigned int i = 0; i < count; i++)
		if (map[i].code == code)
			return map[i].glyph;
	return -1;
}

static u32 next_letter(const char **text)
{
	u8 lead = *(*text)++;

	return lead < 0x80 ? lead : (lead & 0x1f) << 6 | (*(*text)++ & 0x3f);
}

static unsigned int add_shared(struct am8052_mapping *map, unsigned int count,
			       const struct shared_glyphs *script)
{
	if (glyph_of(map, count, script->sign) < 0)
		return count;
	for (const char *letters = script->letters, *drawn_as = script->drawn_as; *letters;) {
		int glyph = glyph_of(map, count, next_letter(&drawn_as));
		u32 letter = next_letter(&letters);

		if (glyph >= 0 && glyph_of(map, count, letter) < 0)
			map[count++] = (struct am8052_mapping) { letter, glyph };
	}
	return count;
}

/* Under the console lock */
static unsigned int read_map(const struct vc_data *vc, unsigned int glyphs,
			     struct am8052_mapping *map)
{
	unsigned int count = 0;

	for (unsigned int glyph = 0; glyph < glyphs; glyph++) {
		map[count] = (struct am8052_mapping) { inverse_translate(vc, glyph, true), glyph };
		count += map[count].code >= ' ';
	}
	for (int i = 0; i < ARRAY_SIZE(shared_glyphs); i++)
		count = add_shared(map, count, &shared_glyphs[i]);
	return count;
}

static void forget(struct am8052_vt_font *f)
{
	am8052_typeface_put(f->face);
	f->face = NULL;
}

/* Under the console lock. Returns the font with the VT's present map, if that is new. */
static struct am8052_typeface *with_new_map(struct am8052_seat *seat)
{
	struct am8052_mapping *map __free(kfree) = kmalloc_objs(*map, MAP_ROOM);
	struct am8052_vt_font *f = &seat->vt_font;
	unsigned int count;
	u32 hash;

	if (!map)
		return NULL;
	count = read_map(seat->vc, f->face->count, map);
	hash = jhash(map, count * sizeof(*map), 0) | 1;
	if (hash == f->map_hash)
		return NULL;
	f->map_hash = hash;
	return am8052_face_remap(f->face, map, count);
}

static void adopt(struct work_struct *work)
{
	struct am8052_seat *seat = container_of(work, struct am8052_seat, vt_font.work.work);
	struct am8052_vt_font *f = &seat->vt_font;
	struct am8052_typeface *face;

	console_lock();
	face = f->face ? with_new_map(seat) : NULL;
	if (f->face && time_before(jiffies, f->deadline))
		schedule_delayed_work(&f->work, f->deadline - jiffies);
	else
		forget(f);
	console_unlock();

	if (!IS_ERR_OR_NULL(face)) {
		guard(am8052)(seat->scene->core);
		am8052_settings_set_face(seat->scene, face, true);
	}
	am8052_typeface_put(face);
}

/* Under the console lock */
void am8052_vt_font_check(struct am8052_seat *seat)
{
	if (seat->vt_font.face)
		mod_delayed_work(system_percpu_wq, &seat->vt_font.work, 0);
}

void am8052_seats_offer_font(struct am8052_typeface *face)
{
	struct am8052_seat *seat = am8052_seat_on(fg_console);

	/* Drop any earlier font that still waits, or it would get this font's map. */
	for (int vt = 0; vt < MAX_NR_CONSOLES; vt++)
		if (am8052_seat_on(vt))
			forget(&am8052_seat_on(vt)->vt_font);
	if (!seat || !ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG))
		return;
	seat->vt_font.face = am8052_typeface_get(face);
	seat->vt_font.map_hash = 0;
	seat->vt_font.deadline = jiffies + MAP_WAIT;
	am8052_vt_font_check(seat);
}

void am8052_vt_font_init(struct am8052_seat *seat)
{
	INIT_DELAYED_WORK(&seat->vt_font.work, adopt);
}

/* Call after am8052_seats_remove(). */
void am8052_vt_font_exit(struct am8052_seat *seat)
{
	cancel_delayed_work_sync(&seat->vt_font.work);
	forget(&seat->vt_font);
}
