// SPDX-License-Identifier: GPL-2.0
/* am8052ctl save: puts the present settings in the place of the file's, and keeps all else in it */
#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "conf.h"

#define HEADING	"# The Am8052's settings. Each line is a command of am8052ctl: see am8052.conf(5).\n"

struct setting {
	const char *name;
	char *lines;		/* those yet to be written, or NULL to keep the file's */
	const char *part;	/* the second word of its lines, if that tells them from others */
};

/* What a command prints, which it also takes as arguments, as lines of that command */
static char *describe(const char *name, int (*run)(int, char **))
{
	FILE *output = stdout;
	struct contents printed;
	char *lines = "";

	stdout = open_memory(&printed);
	run(0, NULL);
	close_memory(stdout);
	stdout = output;

	for (char *rest = (char *)printed.data; *rest;)
		lines = format("%s%s %s\n", lines, name, strsep(&rest, "\n"));
	return lines;
}

static char *palette_line(const struct am8052_palette *palette, unsigned int colours)
{
	char *line = colours ? "palette" : "";

	for (int n = 0; n < ARRAY_SIZE(palette->rgb); n++)
		if (colours >> n & 1)
			line = format("%s %d=%06x", line, n, palette->rgb[n]);
	return line;
}

/* A colour stays on its line, so that the comment there stays true. The others come in fours. */
static char *describe_palette(const struct conf *conf)
{
	struct am8052_palette palette;
	unsigned int left = 0xffff;
	char *lines = "";

	request(AM8052_GET_PALETTE, &palette, NULL);
	for (int i = 0; i < conf->line_count; i++) {
		const struct conf_line *line = &conf->lines[i];
		unsigned int colours = 0;

		if (!line->word_count || strcmp(line->words[0], "palette"))
			continue;
		for (int w = 1; w < line->word_count; w++) {
			char *end;
			unsigned long n = strtoul(line->words[w], &end, 10);

			if (*end == '=' && n < 16)
				colours |= 1 << n;
		}
		lines = format("%s%s\n", lines, palette_line(&palette, colours));
		left &= ~colours;
	}
	for (unsigned int four = 0xf; four <= 0xffff; four <<= 4)
		if (left & four)
			lines = format("%s%s\n", lines, palette_line(&palette, left & four));
	return lines;
}

static char *describe_mode(void)
{
	struct am8052_follow follow;

	request(AM8052_GET_FOLLOW, &follow, NULL);
	if (!(follow.flags & AM8052_FOLLOW_DISPLAY))
		return describe("mode", run_mode);
	return follow.zoom ? format("mode auto %d\n", follow.zoom) : "mode auto\n";
}

/* Whether a line of the file is one of the setting's. Glyphs are part of the font. */
static bool belongs(const struct conf_line *line, const struct setting *setting)
{
	const char *first = line->word_count ? line->words[0] : "";

	if (setting->part && (line->word_count < 2 || strcmp(line->words[1], setting->part)))
		return false;
	return setting->lines && !strcmp(strcmp(first, "glyph") ? first : "font", setting->name);
}

/* The setting's next line gets an old one's place and comment. Any more follow the last. */
static void replace_line(const struct conf *conf, int index, struct setting *setting, FILE *out)
{
	const char *comment = conf->lines[index].comment;
	const char *line = *setting->lines ? strsep(&setting->lines, "\n") : "";
	bool last = true;

	for (int i = index + 1; i < conf->line_count && last; i++)
		last = !belongs(&conf->lines[i], setting);

	if (*line)
		fprintf(out, "%s%s\n", line, comment);
	else if (*comment)
		fprintf(out, "%s\n", strchr(comment, '#'));
	if (last)
		fputs(strsep(&setting->lines, ""), out);
}

static struct contents merge(const struct conf *conf, struct setting *settings, int count)
{
	struct contents merged;
	FILE *out = open_memory(&merged);

	/* They are cut up as they are written, and may be constants. */
	for (int n = 0; n < count; n++)
		if (settings[n].lines)
			settings[n].lines = format("%s", settings[n].lines);
	if (!conf->line_count)
		fputs(HEADING, out);
	for (int i = 0; i < conf->line_count; i++) {
		int n = 0;

		while (n < count && !belongs(&conf->lines[i], &settings[n]))
			n++;
		if (n < count)
			replace_line(conf, i, &settings[n], out);
		else
			fprintf(out, "%s\n", conf->lines[i].text);
	}
	for (int n = 0; n < count; n++)
		fputs(settings[n].lines ?: "", out);
	close_memory(out);
	return merged;
}

/* The file gets its name only when all of it is on the disk. Returns 0, or an error's number. */
static int write_whole(const char *path, struct contents contents)
{
	struct stat old = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };
	char *draft = format("%s.XXXXXX", path);
	int fd = mkstemp(draft), error = 0;
	FILE *out = fd < 0 ? NULL : fdopen(fd, "w");

	if (!out)
		return errno;
	stat(path, &old);
	/* Only root can give a file away. Another user's stays that user's. */
	if ((fchown(fd, old.st_uid, old.st_gid) && errno != EPERM) || fchmod(fd, old.st_mode & 0777) ||
	    !fwrite(contents.data, contents.len, 1, out) || fflush(out) || fsync(fd) ||
	    rename(draft, path)) {
		error = errno;
		unlink(draft);
	}
	fclose(out);
	return error;
}

static int write_copy(const char *folder, const struct font_copy *copy)
{
	if (!copy->path)
		return 0;
	if (mkdir(folder, 0755) && errno != EEXIST)
		return errno;
	return write_whole(copy->path, copy->contents);
}

/* Deletes the copies of fonts that the file, as it now is, does not mention. */
static void delete_unused_copies(const char *file, const char *name)
{
	int fd = open(name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
	DIR *folder = fdopendir(fd);
	struct dirent *entry;
	struct contents text = { };

	if (!folder)
		return;
	if (!access(file, F_OK))
		text = read_unpacked(format("./%s", file), MAX_FONT_FILE);
	while ((entry = readdir(folder))) {
		const char *copy = entry->d_name;

		if (strspn(copy, "0123456789abcdef") == 8 &&
		    !fnmatch(".@(psf|fallback)", copy + 8, FNM_EXTMATCH) &&
		    !memmem(text.data ?: (uint8_t *)"", text.len, copy, strlen(copy)))
			unlinkat(fd, copy, 0);
	}
	closedir(folder);
	rmdir(name);
}

static void check_writable(const struct conf *conf, bool exists)
{
	if (!access(".", W_OK) && (!exists || !access(conf->file, W_OK)))
		return;
	if (errno == EACCES && geteuid())
		errx(1, "you may not write %s. Try: sudo am8052ctl save, or name a file of your own",
		     conf->name);
	err(1, "cannot write %s", conf->name);
}

static void save(const struct conf *conf)
{
	char *blink = describe("blink", run_blink), *cursor_blink = strsep(&blink, "\n");
	struct font_copy font = { }, fallback = { };
	struct setting settings[] = {
		{ "mode", describe_mode() },
		{ "font", describe_font(conf, &font) },
		{ "fallback", describe_fallback(conf, &fallback) },
		{ "palette", describe_palette(conf) },
		{ "cursor", describe("cursor", run_cursor) },
		{ "blink", format("%s\n", cursor_blink), "cursor" },
		{ "blink", blink, "text" },
		{ "scroll", describe("scroll", run_scroll) },
	};
	struct contents text = merge(conf, settings, ARRAY_SIZE(settings));
	char *copies = format("%s" COPIES_SUFFIX, conf->file);
	int folder = open(".", O_RDONLY | O_DIRECTORY), error;

	/* Another save would delete our copies, until the file mentions them. */
	flock(folder, LOCK_EX);
	error = write_copy(copies, &font) ?: write_copy(copies, &fallback) ?:
		write_whole(conf->file, text);
	fsync(folder);
	delete_unused_copies(conf->file, copies);
	close(folder);
	if (error)
		errx(1, "cannot write %s, which stays as it was: %s", conf->name, strerror(error));
}

int run_save(int argc, char **argv)
{
	const char *name = argc ? argv[0] : MACHINE_CONF;
	struct stat status;
	struct conf conf;

	if (!*name || !strcmp(name, "-") || (!stat(name, &status) && !S_ISREG(status.st_mode)))
		errx(1, "cannot write '%s': settings are saved in an ordinary file", name);
	check_writable(&conf, conf_open(&conf, name));
	save(&conf);

	/* A user's settings would go at the logout. Set again by root, they are the machine's. */
	if (!strcmp(name, MACHINE_CONF) && conf_open(&conf, name))
		conf_apply(&conf);
	return 0;
}
