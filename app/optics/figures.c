#include "app/optics/figures.h"

#define NTSC_AREA 0.1582

static const uint32_t five_of_thirteen[] = { 3, 4, CENTRE_OF_13, 8, 9 };

#define NOTE(figure, ...) g_snprintf((figure)->note, sizeof((figure)->note), __VA_ARGS__)

struct spread {
	uint32_t count, wanted;
	double sum;
	struct reading dimmest, brightest;
};

static const struct light *find(const struct readings *readings, enum field field, uint32_t index)
{
	return readings_find(readings, (struct place){ field, index });
}

/* The five points are among the thirteen, so either field's reading stands in for the other's. */
static struct place stand_in(const struct readings *readings, struct place place)
{
	for (uint32_t i = 0; i < 5 && !readings_find(readings, place); i++) {
		if (place.field == FIELD_UNIFORMITY5 && place.index == i)
			return (struct place){ FIELD_UNIFORMITY13, five_of_thirteen[i] };
		if (place.field == FIELD_UNIFORMITY13 && place.index == five_of_thirteen[i])
			return (struct place){ FIELD_UNIFORMITY5, i };
	}
	return place;
}

static struct spread survey(const struct readings *readings, enum field field, uint32_t points)
{
	struct spread spread = { .wanted = points };

	for (uint32_t i = 0; i < points; i++) {
		const struct place place = stand_in(readings, (struct place){ field, i });
		const struct light *light = readings_find(readings, place);

		if (!light)
			continue;
		if (!spread.count || light->luminance < spread.dimmest.light.luminance)
			spread.dimmest = (struct reading){ place, *light };
		if (!spread.count || light->luminance > spread.brightest.light.luminance)
			spread.brightest = (struct reading){ place, *light };
		spread.sum += light->luminance;
		spread.count++;
	}
	return spread;
}

static void uniformity(const struct spread *spread, struct figure *figure)
{
	const double dimmest = spread->dimmest.light.luminance;
	const double brightest = spread->brightest.light.luminance;
	char missing[40] = "";

	if (spread->count < spread->wanted)
		g_snprintf(missing, sizeof(missing), "; %u of %u points read", spread->count,
			   spread->wanted);
	if (spread->count < 2 || brightest == 0) {
		NOTE(figure, "%s", spread->count && *missing ? missing + 2 : "");
		return;
	}
	figure->least = dimmest > 0 ? brightest / dimmest : INFINITY;
	figure->value = *missing || dimmest == 0 ? NAN : figure->least;
	NOTE(figure, "dimmest point %s (%.1f), brightest %s (%.1f)%s",
	     place_point(spread->dimmest.place).text, dimmest,
	     place_point(spread->brightest.place).text, brightest, missing);
}

static const struct light *white_at_centre(const struct readings *readings, uint32_t top_level,
					   bool coloured)
{
	const struct light *whites[] = { find(readings, FIELD_WHITE, 0),
					 find(readings, FIELD_UNIFORMITY13, CENTRE_OF_13),
					 find(readings, FIELD_UNIFORMITY5, CENTRE_OF_5),
					 find(readings, FIELD_GRAY, top_level) };

	for (size_t i = 0; i < G_N_ELEMENTS(whites); i++)
		if (whites[i] && !(coloured && isnan(whites[i]->x)))
			return whites[i];
	return NULL;
}

static const struct light *black_at_centre(const struct readings *readings)
{
	const struct light *black = find(readings, FIELD_BLACK, 0);

	return black ? black : find(readings, FIELD_GRAY, 0);
}

static void contrast(const struct light *white, const struct light *black, struct figure *figure)
{
	if (black && black->luminance == 0)
		NOTE(figure, "black is below the meter's range");
	else if (white && black && isfinite(white->luminance / black->luminance))
		figure->value = white->luminance / black->luminance;
	else if (black)
		NOTE(figure, "needs white at the centre");
}

static void crosstalk(const struct readings *readings, struct figure *figure)
{
	struct place worst = { FIELD_CROSSTALK_ON, 0 };
	uint32_t pairs = 0;

	for (uint32_t i = 0; i < 4; i++) {
		const struct light *without = find(readings, FIELD_CROSSTALK_OFF, i);
		const struct light *with = find(readings, FIELD_CROSSTALK_ON, i);

		if (!without || !with || without->luminance == 0)
			continue;

		const double percent =
			fabs(with->luminance - without->luminance) / without->luminance * 100;

		if (pairs++ == 0 || percent > figure->least) {
			figure->least = percent;
			worst.index = i;
		}
	}
	if (pairs == 4) {
		figure->value = figure->least;
		NOTE(figure, "worst at %s", place_point(worst).text);
	} else if (pairs) {
		NOTE(figure, "worst at %s; %u of 4 spots read", place_point(worst).text, pairs);
	}
}

static void colour(const struct light *light, struct figure pair[2])
{
	if (!light)
		return;
	pair[0].value = light->x;
	pair[1].value = light->y;
	if (isnan(light->x))
		NOTE(&pair[0], "x and y were not read");
}

static double ntsc_percent(const struct figure *figures)
{
	const double rx = figures[ITEM_RED_X].value;
	const double ry = figures[ITEM_RED_Y].value;

	return fabs((figures[ITEM_GREEN_X].value - rx) * (figures[ITEM_BLUE_Y].value - ry) -
		    (figures[ITEM_BLUE_X].value - rx) * (figures[ITEM_GREEN_Y].value - ry)) /
	       2 / NTSC_AREA * 100;
}

/* McCamy's approximation; NaN for a colour too far from white. */
static double cct_kelvin(double x, double y)
{
	const double n = (x - 0.3320) / (0.1858 - y);
	const double kelvin = ((449 * n + 3525) * n + 6823.3) * n + 5520.33;

	return y > 0.24 && y < 0.44 && kelvin >= 2000 && kelvin <= 12500 ? kelvin : NAN;
}

/* The slope of log luminance on log level, through white, with black taken off. The darkest
 * eighth is left out: there the meter's error would outweigh all the rest. */
static void gamma_fit(const struct readings *readings, uint32_t top_level, struct figure *figure)
{
	const struct light *top = find(readings, FIELD_GRAY, top_level);
	const struct light *white = top ? top : white_at_centre(readings, top_level, false);
	const struct light *black = black_at_centre(readings);
	const double floor_cd_m2 = black ? black->luminance : 0;
	double products = 0;
	double squares = 0;
	uint32_t count = 0;

	for (uint32_t level = (top_level + 1) / 8; white && level < top_level; level++) {
		const struct light *gray = find(readings, FIELD_GRAY, level);

		if (!gray || gray->luminance <= floor_cd_m2 || white->luminance <= floor_cd_m2)
			continue;

		const double input = log((double)level / top_level);

		products += input *
			    log((gray->luminance - floor_cd_m2) / (white->luminance - floor_cd_m2));
		squares += input * input;
		count++;
	}
	if (count >= 2) {
		figure->value = products / squares;
		NOTE(figure, "fitted to %u grays", count);
	} else if (count) {
		NOTE(figure, "needs two grays or more");
	}
}

/* Where a total is given beside its parts, the worse counts. */
static void response(struct figure *figures)
{
	const double up = figures[ITEM_BLACK_TO_WHITE].value;
	const double down = figures[ITEM_WHITE_TO_BLACK].value;
	struct figure *total = &figures[ITEM_RESPONSE];

	total->value = fmax(total->value, up + down);
	total->least = fmax(up, down);
	if (isnan(total->value) && !isnan(total->least))
		NOTE(total, "one direction only");
}

void figures_compute(const struct readings *readings, uint32_t top_level,
		     struct figure figures[ITEM_COUNT])
{
	const struct spread five = survey(readings, FIELD_UNIFORMITY5, 5);
	const struct spread thirteen = survey(readings, FIELD_UNIFORMITY13, 13);
	const struct light *coloured = white_at_centre(readings, top_level, true);
	const struct light *white = white_at_centre(readings, top_level, false);

	for (enum item item = 0; item < ITEM_COUNT; item++)
		figures[item] = (struct figure){ readings->given[item], NAN, "" };
	if (five.count == 5)
		figures[ITEM_LUMINANCE].value = five.sum / 5;
	if (five.count)
		NOTE(&figures[ITEM_LUMINANCE],
		     five.count == 5 ? "mean of %u points" : "%u of 5 points read", five.count);
	uniformity(&five, &figures[ITEM_UNIFORMITY5]);
	/* The five points alone are no attempt at the thirteen. */
	for (uint32_t i = 0; i < 13; i++)
		if (find(readings, FIELD_UNIFORMITY13, i))
			uniformity(&thirteen, &figures[ITEM_UNIFORMITY13]);
	contrast(white, black_at_centre(readings), &figures[ITEM_CONTRAST]);
	crosstalk(readings, &figures[ITEM_CROSSTALK]);
	colour(find(readings, FIELD_RED, 0), &figures[ITEM_RED_X]);
	colour(find(readings, FIELD_GREEN, 0), &figures[ITEM_GREEN_X]);
	colour(find(readings, FIELD_BLUE, 0), &figures[ITEM_BLUE_X]);
	colour(coloured ? coloured : white, &figures[ITEM_WHITE_X]);
	figures[ITEM_NTSC].value = ntsc_percent(figures);
	figures[ITEM_CCT].value =
		cct_kelvin(figures[ITEM_WHITE_X].value, figures[ITEM_WHITE_Y].value);
	gamma_fit(readings, top_level, &figures[ITEM_GAMMA]);
	response(figures);
}
