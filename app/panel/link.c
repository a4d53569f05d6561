#include "app/panel/link.h"

#define EDP_CODING 0.8 /* 8b/10b */

static void load_edp(const struct link *link, struct link_load *load)
{
	static const double rates_gbps[] = { 1.62, 2.7, 5.4, 8.1 };

	load->lanes = link->lanes ? link->lanes : 4;
	for (size_t i = G_N_ELEMENTS(rates_gbps); i-- > 0;)
		if (rates_gbps[i] * load->lanes * EDP_CODING >= load->payload_gbps)
			load->lane_gbps = rates_gbps[i];
	if (link->lane_gbps > 0)
		load->share = load->payload_gbps / (link->lane_gbps * load->lanes * EDP_CODING);
	load->fits = load->lane_gbps > 0 && !(load->share > 1);
	if (load->lane_gbps > 0)
		g_snprintf(load->text, sizeof(load->text), "%.2f Gbit/s: %u lane%s at %g Gbit/s",
			   load->payload_gbps, load->lanes, load->lanes == 1 ? "" : "s",
			   load->lane_gbps);
}

struct link_load link_load(const struct link *link, const struct timing *timing, uint32_t bits)
{
	struct link_load load = { .payload_gbps = timing->clock_khz * 3.0 * bits / 1e6,
				  .share = NAN,
				  .fits = true };

	g_snprintf(load.text, sizeof(load.text), "%.2f Gbit/s", load.payload_gbps);
	if (link->type == LINK_EDP)
		load_edp(link, &load);
	if (link->type == LINK_LVDS) {
		load.lanes = MAX(link->lanes, 1);
		load.channel_mhz = timing->clock_khz / 1e3 / load.lanes;
		load.share = load.channel_mhz / link->receiver_mhz.max;
		load.fits = !(load.share > 1 || load.channel_mhz < link->receiver_mhz.min);
		g_snprintf(load.text, sizeof(load.text), "LVDS clock %.3f MHz on %u channel%s",
			   load.channel_mhz, load.lanes, load.lanes == 1 ? "" : "s");
	}
	if (!load.fits)
		g_strlcat(load.text, ", beyond the link", sizeof(load.text));
	return load;
}

struct short_text link_describe(const struct link *link)
{
	static const char *const names[] = { "unknown", "eDP", "LVDS", "DSI", "DPI" };
	struct short_text out;

	if (link->lanes)
		g_snprintf(out.text, sizeof(out.text), "%s, %u %s%s", names[link->type],
			   link->lanes, link->type == LINK_LVDS ? "channel" : "lane",
			   link->lanes == 1 ? "" : "s");
	else
		g_strlcpy(out.text, names[link->type], sizeof(out.text));
	return out;
}
