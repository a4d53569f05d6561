#include "app/inspection/sampling.h"

static const double aqls[] = { 0.25, 0.40, 0.65, 1.0, 1.5, 2.5 };

/* The standard's arrows are followed already. */
static const struct {
	uint32_t largest_lot;
	struct sampling by_aql[G_N_ELEMENTS(aqls)];
} rows[] = {
	{ 50, { { 50, 0 }, { 32, 0 }, { 20, 0 }, { 13, 0 }, { 8, 0 }, { 5, 0 } } },
	{ 90, { { 50, 0 }, { 32, 0 }, { 20, 0 }, { 13, 0 }, { 8, 0 }, { 20, 1 } } },
	{ 150, { { 50, 0 }, { 32, 0 }, { 20, 0 }, { 13, 0 }, { 32, 1 }, { 20, 1 } } },
	{ 280, { { 50, 0 }, { 32, 0 }, { 20, 0 }, { 50, 1 }, { 32, 1 }, { 32, 2 } } },
	{ 500, { { 50, 0 }, { 32, 0 }, { 80, 1 }, { 50, 1 }, { 50, 2 }, { 50, 3 } } },
	{ 1200, { { 50, 0 }, { 125, 1 }, { 80, 1 }, { 80, 2 }, { 80, 3 }, { 80, 5 } } },
	{ 3200, { { 200, 1 }, { 125, 1 }, { 125, 2 }, { 125, 3 }, { 125, 5 }, { 125, 7 } } },
	{ 10000, { { 200, 1 }, { 200, 2 }, { 200, 3 }, { 200, 5 }, { 200, 7 }, { 200, 10 } } },
	{ 35000, { { 315, 2 }, { 315, 3 }, { 315, 5 }, { 315, 7 }, { 315, 10 }, { 315, 14 } } },
	{ 150000, { { 500, 3 }, { 500, 5 }, { 500, 7 }, { 500, 10 }, { 500, 14 }, { 500, 21 } } },
	{ 500000, { { 800, 5 }, { 800, 7 }, { 800, 10 }, { 800, 14 }, { 800, 21 }, { 500, 21 } } },
	{ UINT32_MAX,
	  { { 1250, 7 }, { 1250, 10 }, { 1250, 14 }, { 1250, 21 }, { 800, 21 }, { 500, 21 } } },
};

bool sampling_find(uint32_t lot_size, double aql, struct sampling *sampling, struct error *error)
{
	size_t row = 0;

	while (rows[row].largest_lot < lot_size)
		row++;
	for (size_t i = 0; i < G_N_ELEMENTS(aqls); i++)
		if (aql == aqls[i]) {
			*sampling = rows[row].by_aql[i];
			sampling->sample_size = MIN(sampling->sample_size, lot_size);
			return true;
		}
	return error_input(
		error, "there is no table for an AQL of %g\nGive 0.25, 0.4, 0.65, 1, 1.5 or 2.5.",
		aql);
}

json_t *sampling_to_json(struct sampling sampling, double aql)
{
	return json_pack("{sf sI sI sI}", "aql", aql, "sample_size",
			 (json_int_t)sampling.sample_size, "accept", (json_int_t)sampling.accept,
			 "reject", (json_int_t)sampling.accept + 1);
}
