// SPDX-License-Identifier: GPL-2.0
/*
 * Fonts in the form that Linux's console has them, and passing a font that is
 * loaded on a virtual terminal (VT) on to the terminal in front.
 */
#include <linux/bitrev.h>
#include <linux/consolemap.h>
#include <linux/jhash.h>
#include <linux/kd.h>
#include <linux/slab.h>
#include <linux/vt_kern.h>

#include "../board.h"

/* setfont sends the Unicode map after the font, and Linux tells no driver of that. */
#define MAP_WATCH	(5 * HZ)
#define MAP_POLL	(HZ / 50)

struct am8052_typeface *am8052_face_from_console(const struct console_font *font,
						 unsigned int vpitch)
{
	return am8052_typeface_from_bits(font->data, font->width, font->height, font->charcount,
					 vpitch);
}

int am8052_face_to_console(const struct am8052_typeface *face, struct console_font *font,
			   unsigned int vpitch)
{
	unsigned int pitch = DIV_ROUND_UP(face->width, 8);

	font->width = face->width;
	font->height = face->height;
	font->charcount = face->count;
	if (!font->data)
		return 0;
	if (face->height > vpitch)
		return -ENOSPC;

	memset(font->data, 0, face->count * vpitch * pitch);
	for (unsigned int i = 0; i < face->count; i++)
		for (unsigned int n = 0; n < face->height * pitch; n++)
			font->data[i * vpitch * pitch + n] =
				bitrev8((u8)(face->glyphs[i].slice[n / pitch] >> 8 * (n % pitch)));
	return 0;
}

/* The glyphs of @face with another map, less its entries for glyphs that @face lacks */
struct am8052_typeface *am8052_face_remap(const struct am8052_typeface *face,
					  const struct am8052_mapping *map, unsigned int count)
{
	struct am8052_typeface *new;
	unsigned int kept = 0;

	for (unsigned int i = 0; i < count; i++)
		kept += map[i].glyph < face->count;
	new = am8052_typeface_alloc(kept);
	if (!new)
		return ERR_PTR(-ENOMEM);

	memcpy(new, face, sizeof(*face));
	new->mapping_count = 0;
	for (unsigned int i = 0; i < count; i++)
		if (map[i].glyph < face->count)
			new->mappings[new->mapping_count++] = map[i];
	am8052_typeface_finish(new);
	return new;
}

/*
 * Linux gives a module only the lowest code point of each glyph. A font that has
 * a script draws that script's other letters with the glyphs that look the same.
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

static void end_watch(struct am8052_vt_font *f)
{
	kvfree(f->face);
	f->face = NULL;
}

static void adopt(struct work_struct *work)
{
	struct am8052 *am = container_of(work, struct am8052, vt_font.work.work);
	struct am8052_mapping *map = kmalloc_objs(*map, MAP_ROOM);
	struct am8052_vt_font *f = &am->vt_font;
	struct am8052_typeface *face = NULL;
	bool privileged;

	console_lock();
	privileged = f->privileged;
	if (map && f->face) {
		unsigned int count = read_map(am->seat.vc, f->face->count, map);
		u32 hash = jhash(map, count * sizeof(*map), 0) | 1;

		if (hash != f->map_hash)
			face = am8052_face_remap(f->face, map, count);
		f->map_hash = hash;
	}
	if (f->face && time_before(jiffies, f->watch_ends))
		schedule_delayed_work(&f->work, MAP_POLL);
	else
		end_watch(f);
	console_unlock();
	kfree(map);

	if (!IS_ERR_OR_NULL(face)) {
		mutex_lock(&am->config_lock);
		am->session.configured |= !privileged;
		am8052_install_face(am, face, privileged);
		mutex_unlock(&am->config_lock);
	}
}

/* Under the console lock. @vc has got @face from the caller, who may be another VT's user. */
void am8052_pass_font_on(const struct vc_data *vc, const struct am8052_typeface *face)
{
	bool privileged = ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG);
	struct am8052 *am = am8052_seated_on(fg_console);
	struct am8052_typeface *copy;

	/* The map that comes next is not for any earlier font. */
	for (int vt = 0; vt < MAX_NR_CONSOLES; vt++)
		if (am8052_seated_on(vt))
			end_watch(&am8052_seated_on(vt)->vt_font);
	if (!am || (!privileged && vc != am->seat.vc))
		return;
	copy = am8052_face_remap(face, NULL, 0);
	if (IS_ERR(copy))
		return;
	am->vt_font.face = copy;
	am->vt_font.privileged = privileged;
	am->vt_font.map_hash = 0;
	am->vt_font.watch_ends = jiffies + MAP_WATCH;
	mod_delayed_work(system_percpu_wq, &am->vt_font.work, 0);
}

void am8052_vt_font_init(struct am8052 *am)
{
	INIT_DELAYED_WORK(&am->vt_font.work, adopt);
}

/* Call after am8052_seat_remove(). */
void am8052_vt_font_exit(struct am8052 *am)
{
	cancel_delayed_work_sync(&am->vt_font.work);
	kvfree(am->vt_font.face);
}
