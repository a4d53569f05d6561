/* frame_crc FILE.png: the CRC that vkms reports while it scans this picture out. That is the
 * reflected CRC-32, with neither inversion, of alpha, red, green and blue at 16 bits each. */
#include <stdio.h>

#include "app/display/picture.h"

int main(int count, char **words)
{
	struct error error = { .text = "usage: frame_crc FILE.png" };
	g_autoptr(Picture) picture = count == 2 ? picture_load(words[1], &error) : NULL;
	uint32_t table[256];
	uint32_t crc = 0;

	if (!picture) {
		fprintf(stderr, "%s\n", error.text);
		return 1;
	}
	for (uint32_t i = 0; i < 256; i++) {
		table[i] = i;
		for (int bit = 0; bit < 8; bit++)
			table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320 : 0);
	}
	for (int32_t y = 0; y < picture->canvas.height; y++) {
		const uint32_t *row = canvas_row(&picture->canvas, y);

		for (int32_t x = 0; x < picture->canvas.width; x++)
			for (int byte = 7; byte >= 0; byte--)
				crc = crc >> 8 ^
				      table[(crc ^ (row[x] | COLOUR_BLACK) >> byte / 2 * 8) & 0xff];
	}
	printf("0x%08x\n", crc);
	return 0;
}
