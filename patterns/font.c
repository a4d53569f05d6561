#include "patterns/font.h"

#include <string.h>

#define GLYPH_WIDTH 5

/* 35 bits a character: seven rows of five dots, with the top left dot in the highest bit. */
static const uint64_t glyphs[] = {
	0x000000000, 0x108421004, 0x294000000, 0x295f57d4a, 0x11f4717c4, /* space ! " # $ */
	0x672222273, 0x32526564d, 0x108000000, 0x088842082, 0x208210888, /* % & ' ( ) */
	0x02aefbaa0, 0x0084f9080, 0x000001088, 0x000070000, 0x000000004, /* star + , - . */
	0x042222210, 0x3a31ac62e, 0x11842108e, 0x3a213221f, 0x78217043e, /* slash 0 1 2 3 */
	0x08ca97c42, 0x7e1e0862e, 0x3a10f462e, 0x7c2221084, 0x3a317462e, /* 4 5 6 7 8 */
	0x3a317842e, 0x000400080, 0x000401088, 0x088882082, 0x001f07c00, /* 9 : ; < = */
	0x208208888, 0x3a2111004, 0x3a37ade0e, 0x3a31fc631, 0x7a31f463e, /* > ? @ A B */
	0x3a308422e, 0x7a318c63e, 0x7e10f421f, 0x7e10f4210, 0x3a309c62f, /* C D E F G */
	0x4631fc631, 0x38842108e, 0x04210862e, 0x4654c5251, 0x42108421f, /* H I J K L */
	0x4775ac631, 0x4739ace71, 0x3a318c62e, 0x7a31f4210, 0x3a318d64d, /* M N O P Q */
	0x7a31f5251, 0x3e107043e, 0x7c8421084, 0x46318c62e, 0x46318a944, /* R S T U V */
	0x4631ad771, 0x462a22a31, 0x462a21084, 0x7c222221f, 0x39084210e, /* W X Y Z [ */
	0x420820821, 0x38421084e, 0x115100000, 0x00000001f, 0x208000000, /* backslash ] ^ _ ` */
	0x000e0be2f, 0x421e8c63e, 0x000f8420f, 0x042f8c62f, 0x000e8fe0e, /* a b c d e */
	0x191e42108, 0x000f8bc2e, 0x421e8c631, 0x100c2108e, 0x080610a4c, /* f g h i j */
	0x4212a7251, 0x30842108e, 0x001ead6b5, 0x001e8c631, 0x000e8c62e, /* k l m n o */
	0x001e8fa10, 0x000f8bc21, 0x0016cc210, 0x000f8383e, 0x211e42106, /* p q r s t */
	0x00118c62f, 0x00118c544, 0x00118d6aa, 0x001151151, 0x00118bc2e, /* u v w x y */
	0x001f1111f, 0x0c8441083, 0x108421084, 0x608411098, 0x0008a8800, /* z { | } ~ */
};

int32_t font_width(const char *text, int32_t scale)
{
	return *text ? ((int32_t)strlen(text) * FONT_ADVANCE - 1) * scale : 0;
}

void font_draw(const struct canvas *canvas, int32_t x, int32_t y, int32_t scale, uint32_t colour,
	       const char *text)
{
	for (; *text; text++, x += FONT_ADVANCE * scale) {
		const uint64_t glyph = glyphs[(*text >= ' ' && *text <= '~' ? *text : '?') - ' '];

		for (int32_t dot = 0; dot < GLYPH_WIDTH * FONT_HEIGHT; dot++) {
			const struct box box = { x + dot % GLYPH_WIDTH * scale,
						 y + dot / GLYPH_WIDTH * scale, scale, scale };

			if (glyph >> (GLYPH_WIDTH * FONT_HEIGHT - 1 - dot) & 1)
				canvas_fill(canvas, box, colour);
		}
	}
}
