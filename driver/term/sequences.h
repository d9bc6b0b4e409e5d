/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every sequence and mode that the terminal knows. A file defines the macro of
 * the kind that it wants, and includes this. The unit tests include it too, and
 * compare it with Documentation/terminal.rst.
 *
 * A sequence has a mnemonic, the lowest level of DECSCL at which it acts, its
 * name (see SEQ2), and what it does. In a control sequence, `count` is the first
 * parameter with a default of 1, and `choice` is that with a default of 0.
 */

#ifdef ESC_SEQUENCE
ESC_SEQUENCE(DECBI,	4, '6',			term_index_column(t, -1))
ESC_SEQUENCE(DECSC,	1, '7',			term_save_cursor(t))
ESC_SEQUENCE(DECRC,	1, '8',			term_restore_cursor(t))
ESC_SEQUENCE(DECFI,	4, '9',			term_index_column(t, 1))
ESC_SEQUENCE(DECKPAM,	1, '=',			t->modes |= TERM_KEYPAD)
ESC_SEQUENCE(DECKPNM,	1, '>',			t->modes &= ~TERM_KEYPAD)
ESC_SEQUENCE(IND,	1, 'D',			term_index(t))
ESC_SEQUENCE(NEL,	1, 'E',			next_line(t))
ESC_SEQUENCE(HTS,	1, 'H',			t->tab[t->cursor.x] = true)
ESC_SEQUENCE(RI,	1, 'M',			term_reverse_index(t))
ESC_SEQUENCE(SS2,	1, 'N',			t->cursor.single_shift = 2)
ESC_SEQUENCE(SS3,	1, 'O',			t->cursor.single_shift = 3)
ESC_SEQUENCE(SPA,	1, 'V',			start_guarded_area(t))
ESC_SEQUENCE(EPA,	1, 'W',			t->cursor.pen &= ~TERM_PROTECTED)
ESC_SEQUENCE(DECID,	1, 'Z',			term_report_identity(t))
ESC_SEQUENCE(RIS,	1, 'c',			term_reset(t))
ESC_SEQUENCE(MEML,	1, 'l',			lock_rows_above(t, t->cursor.y))
ESC_SEQUENCE(MEMU,	1, 'm',			lock_rows_above(t, 0))
ESC_SEQUENCE(LS2,	1, 'n',			t->cursor.gl = 2)
ESC_SEQUENCE(LS3,	1, 'o',			t->cursor.gl = 3)
ESC_SEQUENCE(LS3R,	1, '|',			t->cursor.gr = 3)
ESC_SEQUENCE(LS2R,	1, '}',			t->cursor.gr = 2)
ESC_SEQUENCE(LS1R,	1, '~',			t->cursor.gr = 1)
ESC_SEQUENCE(S7C1T,	2, SEQ2(' ', 'F'),	t->modes &= ~TERM_8_BIT_CONTROLS)
ESC_SEQUENCE(S8C1T,	2, SEQ2(' ', 'G'),	t->modes |= TERM_8_BIT_CONTROLS)
ESC_SEQUENCE(DECDHL,	1, SEQ2('#', '3'),	term_set_row_size(t, TERM_DOUBLE_TOP))
ESC_SEQUENCE(DECDHL,	1, SEQ2('#', '4'),	term_set_row_size(t, TERM_DOUBLE_BOTTOM))
ESC_SEQUENCE(DECSWL,	1, SEQ2('#', '5'),	term_set_row_size(t, TERM_SINGLE))
ESC_SEQUENCE(DECDWL,	1, SEQ2('#', '6'),	term_set_row_size(t, TERM_DOUBLE_WIDTH))
ESC_SEQUENCE(DECALN,	1, SEQ2('#', '8'),	alignment_pattern(t))
ESC_SEQUENCE(DOCS,	1, SEQ2('%', '@'),	t->modes &= ~TERM_UTF8)
ESC_SEQUENCE(DOCS,	1, SEQ2('%', 'G'),	t->modes |= TERM_UTF8)
#endif

#ifdef CSI_SEQUENCE
/* The cursor */
CSI_SEQUENCE(CUU,	1, 'A',			term_move_rows(t, -count))
CSI_SEQUENCE(CUD,	1, 'B',			term_move_rows(t, count))
CSI_SEQUENCE(CUF,	1, 'C',			term_move_right(t, count))
CSI_SEQUENCE(CUB,	1, 'D',			term_move_left(t, count))
CSI_SEQUENCE(CNL,	1, 'E',			move_lines(t, count))
CSI_SEQUENCE(CPL,	1, 'F',			move_lines(t, -count))
CSI_SEQUENCE(CHA,	1, 'G',			move_to_column(t, count - 1))
CSI_SEQUENCE(HPA,	1, '`',			move_to_column(t, count - 1))
CSI_SEQUENCE(HPR,	1, 'a',			move_to_column(t, term_relative_x(t) + count))
CSI_SEQUENCE(VPA,	1, 'd',			move_to_row(t, count - 1))
CSI_SEQUENCE(VPR,	1, 'e',			move_to_row(t, term_relative_y(t) + count))
CSI_SEQUENCE(CUP,	1, 'H',			move_to_position(t))
CSI_SEQUENCE(HVP,	1, 'f',			move_to_position(t))
CSI_SEQUENCE(CHT,	1, 'I',			term_tab(t, count))
CSI_SEQUENCE(CBT,	1, 'Z',			term_tab(t, -count))
CSI_SEQUENCE(TBC,	1, 'g',			clear_tabs(t, choice))
CSI_SEQUENCE(DECST8C,	1, SEQ2('?', 'W'),	reset_tabs(t, choice))
CSI_SEQUENCE(DECSTBM,	1, 'r',			set_top_and_bottom(t))
CSI_SEQUENCE(DECSLRM,	1, 's',			set_left_and_right(t))
CSI_SEQUENCE(SCORC,	1, 'u',			term_restore_cursor(t))
CSI_SEQUENCE(DECSCUSR,	1, SEQ2(' ', 'q'),	set_cursor_style(t, choice))

/* Editing */
CSI_SEQUENCE(SGR,	1, 'm',			term_select_rendition(t))
CSI_SEQUENCE(REP,	1, 'b',			repeat(t, count))
CSI_SEQUENCE(ICH,	1, '@',			term_shift_cells(t, count))
CSI_SEQUENCE(DCH,	1, 'P',			term_shift_cells(t, -count))
CSI_SEQUENCE(IL,	1, 'L',			shift_lines(t, -count))
CSI_SEQUENCE(DL,	1, 'M',			shift_lines(t, count))
CSI_SEQUENCE(DECIC,	4, SEQ2('\'', '}'),	term_shift_columns(t, t->cursor.x, count))
CSI_SEQUENCE(DECDC,	4, SEQ2('\'', '~'),	term_shift_columns(t, t->cursor.x, -count))
CSI_SEQUENCE(SU,	1, 'S',			scroll(t, count))
CSI_SEQUENCE(SD,	1, 'T',			scroll_down(t, count))
CSI_SEQUENCE(SD,	1, '^',			scroll(t, -count))
CSI_SEQUENCE(SL,	1, SEQ2(' ', '@'),	term_shift_columns(t, t->left, -count))
CSI_SEQUENCE(SR,	1, SEQ2(' ', 'A'),	term_shift_columns(t, t->left, count))
CSI_SEQUENCE(ECH,	1, 'X',			erase_characters(t, count))
CSI_SEQUENCE(ED,	1, 'J',			erase_in_display(t, choice, plain_erase(t)))
CSI_SEQUENCE(EL,	1, 'K',			erase_in_line(t, choice, plain_erase(t)))
CSI_SEQUENCE(DECSED,	1, SEQ2('?', 'J'),	erase_in_display(t, choice, ERASE_SELECTIVE))
CSI_SEQUENCE(DECSEL,	1, SEQ2('?', 'K'),	erase_in_line(t, choice, ERASE_SELECTIVE))
CSI_SEQUENCE(DECSCA,	1, SEQ2('"', 'q'),	set_protection(t, choice))

/* Rectangles */
CSI_SEQUENCE(DECCRA,	4, SEQ2('$', 'v'),	term_copy_rectangle(t))
CSI_SEQUENCE(DECFRA,	4, SEQ2('$', 'x'),	term_fill_rectangle(t, 1, choice))
CSI_SEQUENCE(DECERA,	4, SEQ2('$', 'z'),	term_fill_rectangle(t, 0, ' '))
CSI_SEQUENCE(DECSERA,	4, SEQ2('$', '{'),	term_wipe_rectangle(t))
CSI_SEQUENCE(DECCARA,	4, SEQ2('$', 'r'),	term_mark_rectangle(t, false))
CSI_SEQUENCE(DECRARA,	4, SEQ2('$', 't'),	term_mark_rectangle(t, true))
CSI_SEQUENCE(DECSACE,	4, SEQ2('*', 'x'),	term_change_modes(t, TERM_RECTANGULAR, choice == 2))

/* Settings */
CSI_SEQUENCE(SM,	1, 'h',			term_for_modes(t, 0, MODE_SET))
CSI_SEQUENCE(RM,	1, 'l',			term_for_modes(t, 0, MODE_RESET))
CSI_SEQUENCE(DECSET,	1, SEQ2('?', 'h'),	term_for_modes(t, DEC_MODES, MODE_SET))
CSI_SEQUENCE(DECRST,	1, SEQ2('?', 'l'),	term_for_modes(t, DEC_MODES, MODE_RESET))
CSI_SEQUENCE(XTSAVE,	1, SEQ2('?', 's'),	term_for_modes(t, DEC_MODES, MODE_SAVE))
CSI_SEQUENCE(XTRESTORE,	1, SEQ2('?', 'r'),	term_for_modes(t, DEC_MODES, MODE_RESTORE))
CSI_SEQUENCE(DECSTR,	1, SEQ2('!', 'p'),	term_soft_reset(t))
CSI_SEQUENCE(DECSCL,	1, SEQ2('"', 'p'),	set_level(t, choice))
CSI_SEQUENCE(DECSCPP,	3, SEQ2('$', '|'),	term_set_page_width(t, choice))
CSI_SEQUENCE(MC,	1, 'i',			media_copy(t, choice))

/* Reports */
CSI_SEQUENCE(DA,	1, 'c',			term_report_attributes(t, 1))
CSI_SEQUENCE(DA2,	1, SEQ2('>', 'c'),	term_report_attributes(t, 2))
CSI_SEQUENCE(DA3,	4, SEQ2('=', 'c'),	term_report_attributes(t, 3))
CSI_SEQUENCE(XTVERSION,	1, SEQ2('>', 'q'),	term_report_name(t))
CSI_SEQUENCE(DSR,	1, 'n',			term_report_status(t, choice))
CSI_SEQUENCE(DSR,	1, SEQ2('?', 'n'),	term_report_dec_status(t, choice))
CSI_SEQUENCE(XTWINOPS,	1, 't',			term_report_size(t))
CSI_SEQUENCE(DECREQTPARM, 1, 'x',		term_report_parameters(t))
CSI_SEQUENCE(DECRQM,	1, SEQ2('$', 'p'),	term_report_mode(t, false))
CSI_SEQUENCE(DECRQM,	1, SEQ3('?', '$', 'p'),	term_report_mode(t, true))
CSI_SEQUENCE(DECRQPSR,	3, SEQ2('$', 'w'),	term_report_state(t, choice))
CSI_SEQUENCE(DECRQUPSS,	3, SEQ2('&', 'u'),	term_report_supplemental_set(t))
CSI_SEQUENCE(DECRQDE,	3, SEQ2('"', 'v'),	term_report_extent(t))
CSI_SEQUENCE(DECRQCRA,	1, SEQ2('*', 'y'),	term_report_checksum(t))
#endif

/* These give the state in which the parser reads the string that follows. */
#ifdef DCS_SEQUENCE
DCS_SEQUENCE(DECDLD,	1, '{',			term_soft_font_begin(t) ? STATE_DECDLD : STATE_STRING)
DCS_SEQUENCE(DECUDK,	2, '|',			term_user_keys_begin(t))
DCS_SEQUENCE(DECRQSS,	1, SEQ2('$', 'q'),	STATE_DECRQSS)
DCS_SEQUENCE(DECRSPS,	3, SEQ2('$', 't'),	term_restore_state_begin(t))
#endif

/* A mode's number, its lowest level, and its bit in struct term's modes */
#ifdef MODE
MODE(2,		1, TERM_KEYBOARD_LOCKED)
MODE(4,		1, TERM_INSERT)
MODE(12,	1, TERM_NO_ECHO)
MODE(20,	1, TERM_NEWLINE)
MODE(DEC(1),	1, TERM_CURSOR_KEYS)
MODE(DEC(2),	1, TERM_ANSI)
MODE(DEC(3),	1, TERM_132_COLUMNS)
MODE(DEC(4),	1, TERM_SMOOTH)
MODE(DEC(5),	1, TERM_WANTS_REVERSE)
MODE(DEC(6),	1, TERM_ORIGIN)
MODE(DEC(7),	1, TERM_AUTOWRAP)
MODE(DEC(8),	1, TERM_AUTOREPEAT)
MODE(DEC(9),	1, TERM_MOUSE_PRESSES)
MODE(DEC(12),	1, TERM_CURSOR_BLINKS)
MODE(DEC(18),	1, TERM_PRINT_FORM_FEED)
MODE(DEC(19),	1, TERM_PRINT_EXTENT)
MODE(DEC(25),	1, TERM_CURSOR_VISIBLE)
MODE(DEC(40),	1, TERM_ALLOW_COLUMNS)
MODE(DEC(41),	1, TERM_TAB_WRAPS)
MODE(DEC(42),	2, TERM_NATIONAL)
MODE(DEC(45),	1, TERM_REVERSE_WRAP)
MODE(DEC(47),	1, TERM_ALT_SCREEN)
MODE(DEC(66),	1, TERM_KEYPAD)
MODE(DEC(67),	1, TERM_BACKSPACE)
MODE(DEC(69),	4, TERM_SIDE_MARGINS)
MODE(DEC(95),	4, TERM_COLUMNS_KEEP_TEXT)
MODE(DEC(1000),	1, TERM_MOUSE_CLICKS)
MODE(DEC(1002),	1, TERM_MOUSE_DRAGS)
MODE(DEC(1003),	1, TERM_MOUSE_MOVES)
MODE(DEC(1004),	1, TERM_FOCUS_EVENTS)
MODE(DEC(1005),	1, TERM_MOUSE_UTF8)
MODE(DEC(1006),	1, TERM_MOUSE_SGR)
MODE(DEC(1007),	1, TERM_WHEEL_KEYS)
MODE(DEC(1015),	1, TERM_MOUSE_DECIMAL)
MODE(DEC(1034),	1, TERM_META_EIGHTH_BIT)
MODE(DEC(1036),	1, TERM_META_ESCAPE)
MODE(DEC(1047),	1, TERM_ALT_SCREEN)
MODE(DEC(1048),	1, TERM_SAVED_CURSOR)
MODE(DEC(1049),	1, TERM_ALT_SCREEN)
MODE(DEC(1061),	1, TERM_VT220)
MODE(DEC(2004),	1, TERM_BRACKETED_PASTE)
MODE(DEC(2026),	1, TERM_SYNCHRONIZED)
MODE(DEC(8052),	1, TERM_VT220_KEYS)
MODE(DEC(8053),	1, TERM_VISUAL_BELL)
#endif

/* Modes that cannot be changed here: the first, the last, and DECRQM's answer */
#ifdef FIXED_MODES
/* ECMA-48's. As in xterm, CRM (3) claims that it could be set. */
FIXED_MODES(1,		1,		ALWAYS_RESET)
FIXED_MODES(3,		3,		IS_RESET)
FIXED_MODES(5,		5,		ALWAYS_RESET)
FIXED_MODES(7,		7,		ALWAYS_RESET)
FIXED_MODES(10,		11,		ALWAYS_RESET)
FIXED_MODES(13,		19,		ALWAYS_RESET)
/* DEC's, up to the VT525 */
FIXED_MODES(DEC(10),	DEC(11),	ALWAYS_RESET)
FIXED_MODES(DEC(13),	DEC(14),	ALWAYS_RESET)
FIXED_MODES(DEC(16),	DEC(16),	ALWAYS_RESET)
FIXED_MODES(DEC(30),	DEC(30),	ALWAYS_RESET)
FIXED_MODES(DEC(34),	DEC(36),	ALWAYS_RESET)
FIXED_MODES(DEC(38),	DEC(38),	ALWAYS_RESET)
FIXED_MODES(DEC(43),	DEC(44),	ALWAYS_RESET)
FIXED_MODES(DEC(46),	DEC(46),	ALWAYS_RESET)
FIXED_MODES(DEC(57),	DEC(57),	ALWAYS_RESET)
FIXED_MODES(DEC(60),	DEC(61),	ALWAYS_RESET)
FIXED_MODES(DEC(64),	DEC(64),	ALWAYS_RESET)
FIXED_MODES(DEC(68),	DEC(68),	ALWAYS_RESET)
FIXED_MODES(DEC(73),	DEC(73),	ALWAYS_RESET)
FIXED_MODES(DEC(80),	DEC(81),	ALWAYS_RESET)
FIXED_MODES(DEC(96),	DEC(104),	ALWAYS_RESET)
FIXED_MODES(DEC(106),	DEC(106),	ALWAYS_RESET)
FIXED_MODES(DEC(108),	DEC(117),	ALWAYS_RESET)
/* xterm's */
FIXED_MODES(DEC(1001),	DEC(1001),	ALWAYS_RESET)
FIXED_MODES(DEC(1010),	DEC(1010),	ALWAYS_RESET)
FIXED_MODES(DEC(1011),	DEC(1011),	ALWAYS_SET)
FIXED_MODES(DEC(1016),	DEC(1016),	ALWAYS_RESET)
FIXED_MODES(DEC(1035),	DEC(1035),	ALWAYS_SET)
FIXED_MODES(DEC(1037),	DEC(1037),	ALWAYS_RESET)
FIXED_MODES(DEC(1039),	DEC(1044),	ALWAYS_RESET)
FIXED_MODES(DEC(1046),	DEC(1046),	ALWAYS_SET)
FIXED_MODES(DEC(1050),	DEC(1053),	ALWAYS_RESET)
FIXED_MODES(DEC(1060),	DEC(1060),	ALWAYS_RESET)
FIXED_MODES(DEC(1070),	DEC(1070),	ALWAYS_RESET)
FIXED_MODES(DEC(2001),	DEC(2003),	ALWAYS_RESET)
FIXED_MODES(DEC(2005),	DEC(2006),	ALWAYS_RESET)
FIXED_MODES(DEC(8452),	DEC(8452),	ALWAYS_RESET)
#endif

#undef ESC_SEQUENCE
#undef CSI_SEQUENCE
#undef DCS_SEQUENCE
#undef MODE
#undef FIXED_MODES
