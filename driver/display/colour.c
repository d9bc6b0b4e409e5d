// SPDX-License-Identifier: GPL-2.0
/* The attribute tables of text: the colours that each set of pins shows */
#include "internal.h"

static void load_entry(struct am8052_screen *screen, int pins)
{
	struct am8052_chip *chip = screen->scene->chip;
	u32 fg = screen->palette.rgb[FIELD_GET(TEXT_FOREGROUND, pins)];
	u32 bg = screen->palette.rgb[FIELD_GET(TEXT_BACKGROUND, pins)];
	int bank = screen->video->first_bank + !!(pins & TEXT_CACHED);
	bool cursor = pins & PIN_CURSOR;
	u32 dots = fg, rest = bg;

	if (pins & ATTR_BLINK)
		dots = bg;
	else if (pins & (ATTR_UNDERLINE | ATTR_STRIKE))
		rest = fg;

	am8052_write_entry(chip, screen->video->table, pins, cursor ? dots ^ fg ^ bg : dots,
			   cursor ? rest ^ fg ^ bg : rest, bank);
	if (screen->video->table == AM8052_TABLE_TERMINAL)
		am8052_write_entry(chip, AM8052_TABLE_BAR, pins, cursor ? fg : dots, rest,
				   cursor ? bank + 2 : bank);
}

void am8052_colours_load(struct am8052_screen *screen)
{
	for (int pins = 0; pins < VRAM_ENTRIES; pins++)
		load_entry(screen, pins);
}
