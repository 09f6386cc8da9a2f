import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COLOUR_COUNT } from "../../layout/colours.ts";

// Dichromat vision in linear RGB, from Machado, Oliveira and Fernandes (2009) at full severity.
// prettier-ignore
const VISIONS = {
  usual: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  protanopia: [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
  deuteranopia: [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
  tritanopia: [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
};
// prettier-ignore
const TO_XYZ_OVER_WHITE = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]];

const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, factor, i) => sum + factor * vector[i], 0));

function lab(hex, vision) {
  const linear = [...Buffer.from(hex, "hex")].map((c) => (c <= 10 ? c / 3294.6 : ((c / 255 + 0.055) / 1.055) ** 2.4));
  const seen = times(vision, linear).map((c) => Math.min(1, Math.max(0, c)));
  const [x, y, z] = times(TO_XYZ_OVER_WHITE, seen).map(Math.cbrt);
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

const pairs = [
  ...readFileSync("src/ui/styles/tokens.css", "utf8").matchAll(/--field: light-dark\(#(\w{6}), #(\w{6})\)/g),
];

test.each(Object.keys(VISIONS))("neighbouring fields differ in colour under %s vision, in both themes", (name) => {
  for (const theme of [1, 2]) {
    for (let field = 0; field < COLOUR_COUNT; field++) {
      const [a, b] = [field, (field + 1) % COLOUR_COUNT].map((index) => lab(pairs[index][theme], VISIONS[name]));
      // About 2.3 can just be noticed.
      expect
        .soft(Math.hypot(...a.map((value, i) => value - b[i])), `colour ${field + 1} in theme ${theme}`)
        .toBeGreaterThan(9);
    }
  }
});
