/**
 * @typedef {object} Service
 * @property {string} now
 * @property {string} timezone
 * @property {string | null} notice
 * @property {string[]} credits
 * @property {{ text: string, url: string }[]} credit_links
 * @property {string | null} map_tiles
 * @property {string | null} map_credit
 * @property {string | null} only_site
 */

/**
 * @typedef {object} Site
 * @property {string} id
 * @property {string} name
 * @property {string} kind
 * @property {string} basin
 * @property {number} lat
 * @property {number | null} lon
 * @property {number} area_km2
 * @property {string | null} turbines
 * @property {number | null} capacity_kw
 * @property {string} time
 * @property {number} flow_m3s
 * @property {number} exceedance_pct
 * @property {number | null} power_kw
 * @property {string | null} limit
 * @property {number | null} energy_today_kwh
 * @property {number | null} energy_tomorrow_kwh
 * @property {number | null} energy_week_kwh
 * @property {number | null} energy_tomorrow_p10_kwh
 * @property {number | null} energy_tomorrow_p90_kwh
 * @property {number | null} energy_week_p10_kwh
 * @property {number | null} energy_week_p90_kwh
 * @property {number} low_flow_m3s
 * @property {string | null} low_flow_name
 * @property {string | null} low_flow_start
 * @property {string | null} low_flow_end
 * @property {string | null} band
 * @property {string | null} rests_on
 * @property {string | null} state
 * @property {string | null} state_since
 * @property {number | null} metered_kw
 * @property {string | null} metered_until
 * @property {number} open_alerts
 * @property {string | null} stale
 */

/**
 * @typedef {object} Facts
 * @property {number | null} head_m
 * @property {number | null} residual_flow_m3s
 * @property {number | null} cut_in_flow_m3s
 * @property {number | null} rated_flow_m3s
 * @property {number | null} shutdown_flow_m3s
 * @property {string | null} gauge
 * @property {boolean} metered
 * @property {string | null} why_no_outlook
 * @property {NextStep | null} next_step
 * @property {string | null} forecast_of_yesterday
 */

/** @typedef {{ advice: string, setting: string | null, command: string }} NextStep */

/**
 * @typedef {object} OutlookMonth
 * @property {string} month
 * @property {number} flow_p10_m3s
 * @property {number} flow_p50_m3s
 * @property {number} flow_p90_m3s
 * @property {number | null} energy_p10_kwh
 * @property {number | null} energy_p50_kwh
 * @property {number | null} energy_p90_kwh
 * @property {number} usual_flow_m3s
 * @property {number | null} usual_energy_kwh
 * @property {string} reason
 * @property {string} band
 * @property {number} years
 * @property {string | null} warning
 */

/**
 * @typedef {object} Past
 * @property {string} time
 * @property {number} flow_m3s
 * @property {number | null} power_kw
 * @property {string | null} limit
 * @property {number} precipitation_mm
 * @property {string} weather
 */

/**
 * @typedef {object} Ahead
 * @property {string} time
 * @property {number} flow_p10_m3s
 * @property {number} flow_p50_m3s
 * @property {number} flow_p90_m3s
 * @property {number | null} power_p10_kw
 * @property {number | null} power_p50_kw
 * @property {number | null} power_p90_kw
 * @property {string | null} limit
 * @property {number} precipitation_mm
 * @property {string} weather
 * @property {string} issued
 */

/**
 * @typedef {object} Reading
 * @property {string} start
 * @property {string} end
 * @property {number | null} flow_m3s
 * @property {number | null} power_kw
 * @property {string} quality
 */

/**
 * @typedef {object} Duration
 * @property {number} exceedance_pct
 * @property {number} flow_m3s
 * @property {string} source
 */

/**
 * @typedef {object} Notice
 * @property {string} time
 * @property {string} alert_id
 * @property {string} site
 * @property {string} name
 * @property {string} kind
 * @property {string} condition
 * @property {string} step
 * @property {string} state
 * @property {string} start
 * @property {string | null} end
 * @property {number} probability
 * @property {number | null} energy_lost_kwh
 */

/**
 * @typedef {object} Part
 * @property {string} basin
 * @property {string} part
 * @property {string} state
 * @property {string | null} last_success
 * @property {string | null} data_until
 * @property {string | null} problem
 * @property {string} warnings
 * @property {number | null} waiting
 * @property {string | null} note
 */

/**
 * A quarter hour of a schedule. It has the optional columns only with a pond or prices.
 * @typedef {object} Quarter
 * @property {string} start
 * @property {number} power_kw
 * @property {number} [available_kw]
 * @property {number | null} [price_eur_mwh]
 * @property {string | null} [price_basis]
 * @property {number | null} [pond_m3]
 * @property {number | null} [revenue_eur]
 * @property {number | null} [gain_eur]
 */
/**
 * @typedef {'stop' | 'cap' | 'lost_unit' | 'planned_outage' | 'negative_price'} Cause
 * @typedef {{ period: string, time: string, available_kwh: number, metered_kwh: number }
 *   & Record<`${Cause}_kwh`, number> & Record<`${Cause}_eur`, number | null>} Loss
 */
/**
 * @typedef {object} Routes
 * @property {Service} service
 * @property {Site[]} sites
 * @property {Facts} site
 * @property {Past[]} history
 * @property {Ahead[]} forecast
 * @property {OutlookMonth[]} outlook
 * @property {Reading[]} readings
 * @property {Duration[]} duration
 * @property {Notice[]} alerts
 * @property {Part[]} status
 * @property {import('geojson').FeatureCollection} map
 * @property {{ day: string, energy_p10_kwh: number, energy_p50_kwh: number, energy_p90_kwh: number, hours: number
 *   }[]} energy
 * @property {{ gauge: string, lead_hours: number, count: number, mae_m3s: number | null, skill: number | null,
 *   coverage: number | null, persistence_mae_m3s: number | null, climatology_mae_m3s: number | null,
 *   weather: string }[]} skill
 * @property {{ time: string, power_p10_kw: number, power_p50_kw: number, power_p90_kw: number, basis: string }[]} fleet
 * @property {{ time: string, temperature_c: number | null, snow_mm: number | null, basis: string }[]} catchment
 * @property {{ time: string, flow_m3s: number | null, usual_p10_m3s: number | null, usual_p50_m3s: number | null,
 *   usual_p90_m3s: number | null, years: number }[]} year
 * @property {{ south: number, west: number, north: number, east: number, width: number, height: number,
 *   shades: string }[]} relief
 * @property {Quarter[]} schedule
 * @property {Loss[]} losses
 * @property {{ start: string, end: string, energy_lost_kwh: number, revenue_lost_eur: number | null }[]} maintenance
 * @property {{ time: string, title: string, receiver: string, state: string, attempts: number, problem: string |
 *   null }[]} deliveries
 */

export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/**
 * @param {string} route
 * @param {Record<string, string>} query
 */
export const address = (route, query = {}) => `/api/v1/${route}?${new URLSearchParams(query)}`;

/**
 * @template {keyof Routes} R
 * @param {R} route
 * @param {Record<string, string>} query
 * @returns {Promise<Routes[R]>}
 */
export async function get(route, query = {}) {
  const reply = await fetch(address(route, query));
  if (!reply.ok) throw new ApiError(reply.status, (await reply.json()).detail ?? reply.statusText);
  return reply.json();
}

/** @param {string} token */
export const signIn = token =>
  fetch(address('session'), { method: 'POST', headers: { Authorization: `Bearer ${token}` } });
