// SPDX-License-Identifier: GPL-2.0
// The page of UI=web.
import {byId} from "./dom.js";
import {showScreen} from "./screen/screen.js";

showScreen(byId("screen"), byId("keys"), true);
