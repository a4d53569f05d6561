/* Readings of a B140HAN01.1 that meets its datasheet. */
#pragma once

#define SHEET_HEADER "pattern,point,luminance,x,y\n"

/* The five points are 296, 291, 312, 288 and 293; the dimmest of the thirteen is the last. */
#define SHEET_TWELVE_POINTS                                                                        \
	"uniformity13,1,231\nuniformity13,2,258\nuniformity13,3,228\nuniformity13,4,296\n"         \
	"uniformity13,5,291\nuniformity13,6,252\nuniformity13,7,312,0.312,0.331\n"                 \
	"uniformity13,8,249\nuniformity13,9,288\nuniformity13,10,293\nuniformity13,11,222\n"       \
	"uniformity13,12,247\n"
#define SHEET_COLOURS                                                                              \
	"red,centre,66.1,0.641,0.337\ngreen,centre,221,0.317,0.624\nblue,centre,24.3,0.154,0."     \
	"061\n"
#define SHEET_CROSSTALK                                                                            \
	"crosstalk-off,top,140\ncrosstalk-on,top,141.4\ncrosstalk-off,left,138\n"                  \
	"crosstalk-on,left,138.9\ncrosstalk-off,right,137.5\ncrosstalk-on,right,137\n"             \
	"crosstalk-off,bottom,136\ncrosstalk-on,bottom,138.72\n"
#define SHEET_BUT_BLACK                                                                            \
	SHEET_HEADER SHEET_TWELVE_POINTS "uniformity13,13,219\n" SHEET_COLOURS SHEET_CROSSTALK
#define SHEET_GOOD SHEET_BUT_BLACK "black,centre,0.42\n"
