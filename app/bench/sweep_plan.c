#include "app/bench/sweep_plan.h"

#define MAX_VALUES (SWEEP_MAX_STEPS + 4)

/* The values that one quantity takes, the typical first. */
struct values {
	size_t count;
	int32_t at[MAX_VALUES];
};

static const char *point_role_name(enum point_role role)
{
	static const char *const names[] = { "probe", "grid", "clock", "margin" };

	return names[role];
}

static void add_value(struct values *values, double value)
{
	bool fresh = !isnan(value);

	for (size_t i = 0; fresh && i < values->count; i++)
		fresh = values->at[i] != (int32_t)lround(value);
	if (fresh)
		values->at[values->count++] = (int32_t)lround(value);
}

/* The steps are multiples of `unit`, since some sources cannot send odd horizontal values. */
static struct values values_of(struct range range, uint32_t steps, double unit)
{
	const double low = fmin(range.min, range.typ);
	const double high = fmax(range.max, range.typ);
	struct values values = { 0 };

	add_value(&values, range.typ);
	add_value(&values, low);
	for (uint32_t i = 1; i <= steps; i++)
		add_value(&values,
			  CLAMP(unit * round((low + (high - low) * i / (steps + 1)) / unit), low,
				high));
	add_value(&values, high);
	return values;
}

/* The largest total that the datasheet's rule allows beside `other`, in multiples of `unit`. */
static double rule_limit(const struct timing_table *table, double other, double unit)
{
	return unit * (ceil(table->clock_mhz.max * 1e6 / table->rule_hz / other / unit) - 1);
}

static struct values totals_of(const struct timing_table *table, struct range own,
			       struct range other, uint32_t steps, double unit)
{
	const bool open = table->rule_hz > 0 && isnan(own.max);

	if (open)
		own.max = fmin(rule_limit(table, other.typ, unit), TIMING_MAX_TOTAL);

	struct values values = values_of(own, steps, unit);

	if (open)
		add_value(&values, fmin(rule_limit(table, fmin(other.min, other.typ), unit),
					TIMING_MAX_TOTAL));
	return values;
}

static void add_point(GArray *points, const struct profile *profile, enum point_role role,
		      int32_t htotal, int32_t vtotal, uint32_t clock_khz)
{
	struct sweep_point point = { profile->typical, role };
	struct timing *timing = &point.timing;
	struct error outside;

	timing->clock_khz = clock_khz;
	if ((htotal != timing_total(&timing->h) && !timing_axis_set_total(&timing->h, htotal)) ||
	    (vtotal != timing_total(&timing->v) && !timing_axis_set_total(&timing->v, vtotal)))
		return;
	if (role == POINT_PROBE)
		g_strlcpy(timing->name, "probe", sizeof(timing->name));
	else if (role == POINT_CLOCK)
		g_snprintf(timing->name, sizeof(timing->name), "%gMHz", clock_khz / 1e3);
	else if (!timing_equal(timing, &profile->typical))
		g_snprintf(timing->name, sizeof(timing->name), "h%d-v%d", htotal, vtotal);
	if (timing_check(timing, &outside) && profile_allows(profile, timing, NULL, 0, &outside))
		g_array_append_val(points, point);
}

/* The totals range at the typical clock. A datasheet that bounds them by a rule at a fixed frame
 * rate means the clock to follow them. */
static uint32_t clock_for(const struct profile *profile, int32_t htotal, int32_t vtotal)
{
	const struct timing_table *table = &profile->table;

	if (table->rule_hz == 0 || (htotal == table->htotal.typ && vtotal == table->vtotal.typ))
		return profile->typical.clock_khz;
	return (uint32_t)fmax(floor(table->rule_hz * htotal * vtotal / 1e4) * 10,
			      ceil(fmin(table->clock_mhz.min, table->clock_mhz.typ) * 1e3));
}

/* The probe is 0.7 % off: close enough that a source which substitutes will not simply refuse
 * it, and far enough to be told from any of the panel's own timings. */
static void add_probe(GArray *points, const struct profile *profile)
{
	const struct timing_table *table = &profile->table;
	const struct timing *typical = &profile->typical;
	const int32_t htotal = timing_total(&typical->h);
	const int32_t vtotal = timing_total(&typical->v);

	for (int32_t sign = 1; sign >= -1; sign -= 2) {
		const double limit_v = sign > 0 ? table->vtotal.max : table->vtotal.min;

		if (points->len == 0 && (!isnan(limit_v) || (sign > 0 && table->rule_hz > 0)))
			add_point(points, profile, POINT_PROBE, htotal,
				  vtotal + sign * MAX(vtotal / 140, 1), typical->clock_khz);
		if (points->len == 0 && !isnan(sign > 0 ? table->htotal.max : table->htotal.min))
			add_point(points, profile, POINT_PROBE,
				  htotal + sign * 2 * MAX(htotal / 280, 1), vtotal,
				  typical->clock_khz);
		if (points->len == 0 &&
		    !isnan(sign > 0 ? table->clock_mhz.max : table->clock_mhz.min))
			add_point(points, profile, POINT_PROBE, htotal, vtotal,
				  (uint32_t)(typical->clock_khz * (1 + sign * 0.007)));
	}
}

GArray *sweep_plan(const struct profile *profile, uint32_t steps)
{
	const struct timing_table *table = &profile->table;
	const struct range khz = { ceil(table->clock_mhz.min * 1e3 - 1e-6),
				   profile->typical.clock_khz,
				   floor(table->clock_mhz.max * 1e3 + 1e-6) };
	const struct values h = totals_of(table, table->htotal, table->vtotal, steps, 2);
	const struct values v = totals_of(table, table->vtotal, table->htotal, steps, 1);
	const struct values clocks = values_of(khz, steps, 10);
	GArray *points = g_array_new(FALSE, FALSE, sizeof(struct sweep_point));

	add_probe(points, profile);
	for (size_t row = 0; row < v.count; row++)
		for (size_t column = 0; column < h.count; column++)
			add_point(points, profile, POINT_GRID, h.at[column], v.at[row],
				  clock_for(profile, h.at[column], v.at[row]));
	for (size_t i = 1; i < clocks.count; i++)
		add_point(points, profile, POINT_CLOCK, h.at[0], v.at[0], (uint32_t)clocks.at[i]);
	return points;
}

json_t *sweep_point_to_json(const struct sweep_point *point, const struct profile *profile)
{
	const struct link_load load =
		link_load(&profile->link, &point->timing, profile->geometry.bits);

	return json_pack(
		"{ss so sf s{sf so so so sb ss}}", "role", point_role_name(point->role), "timing",
		timing_to_json(&point->timing), "expected_hz", timing_refresh_hz(&point->timing),
		"link", "payload_gbps", load.payload_gbps, "lanes",
		load.lanes ? json_integer(load.lanes) : json_null(), "lane_gbps",
		document_number(load.lane_gbps > 0 ? load.lane_gbps : NAN), "lvds_clock_mhz",
		document_number(load.channel_mhz > 0 ? load.channel_mhz : NAN), "fits", load.fits,
		"text", load.text);
}
