#!/usr/bin/env node
// SPDX-License-Identifier: GPL-2.0
// usage: make-width-table.js FOLDER >width-table.h
//
// Fetches Unicode's data into FOLDER with npm, and prints the widths. The first package has
// every property that is needed but East_Asian_Width, which this version of the second has.
"use strict";

const { execFileSync } = require("node:child_process");
const { resolve } = require("node:path");

const VERSION = "17.0.0";
const UNICODE = `@unicode/unicode-${VERSION}`;
const PACKAGES = [`${UNICODE}@2.1.1`, "get-east-asian-width@1.4.0"];

async function main(folder) {
	execFileSync("npm", ["install", "--ignore-scripts", "--prefix", folder, ...PACKAGES], { stdio: [0, 2, 2] });
	const load = (path) => import(resolve(folder, "node_modules", path));
	const codes = async (name) => new Set((await load(`${UNICODE}/${name}/code-points.mjs`)).default);

	const { eastAsianWidth } = await load("get-east-asian-width/index.js");
	const drawn = await codes("Binary_Property/Prepended_Concatenation_Mark");
	const marks = await Promise.all(
		["Nonspacing_Mark", "Enclosing_Mark", "Format"].map((name) => codes(`General_Category/${name}`)));

	function widthOf(code) {
		const within = (first, last) => code >= first && code <= last;

		// The soft hyphen and the number signs are format characters, but are drawn all the same.
		if (code === 0xad || drawn.has(code))
			return 1;
		// Hangul's vowels and finals join the syllable before them.
		if (marks.some((set) => set.has(code)) || within(0x1160, 0x11ff) || within(0xd7b0, 0xd7ff))
			return 0;
		// Programs count by glibc, which departs from Unicode here.
		return within(0x3248, 0x324f) ? 2 : eastAsianWidth(code);
	}

	const ranges = [];
	for (let code = 0; code <= 0x10ffff; code++) {
		const width = widthOf(code), last = ranges.at(-1);

		if (last?.width === width)
			last.last = code;
		else
			ranges.push({ first: code, last: code, width });
	}

	const hex = (code) => "0x" + code.toString(16).padStart(5, "0");
	const entries = ranges.filter((range) => range.width !== 1)
		.map((range) => `{ ${hex(range.first)}, ${hex(range.last)}, ${range.width} },`);

	console.log(`/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Made by make-width-table.js from the Unicode Character Database ${VERSION}, which is
 * copyright Unicode, Inc., under the Unicode License: https://www.unicode.org/license.txt
 */

/* The characters that do not take one cell, in order */
static const struct width_range {
	unsigned int first, last, width;
} width_ranges[] = {`);
	while (entries.length)
		console.log("\t" + entries.splice(0, 3).join(" "));
	console.log("};");
}

main(resolve(process.argv[2]));
