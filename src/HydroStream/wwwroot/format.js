export const HOUR_MS = 3_600_000;

/** The service's zone and time, in which every view shows its times. */
export const clock = { zone: 'UTC', nowMs: 0 };

// Making a format is slow, and a fleet asks for thousands.
const figures = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
/** @type {Map<string, Intl.DateTimeFormat>} */
const times = new Map();

/** @param {number | null | undefined} value */
export const figure = value => (value === null || value === undefined ? '–' : figures.format(value));

/** A view has one unit of power and one of energy, so that its figures can be compared at a glance. */
export const units = { power: 'kW', kwPerUnit: 1, energy: 'kWh', kwhPerUnit: 1 };

/** @param {number} capacityKw The capacity of all that the view shows. */
export function chooseUnits(capacityKw) {
  Object.assign(units, capacityKw >= 20_000 ? { power: 'MW', kwPerUnit: 1000 } : { power: 'kW', kwPerUnit: 1 });
  Object.assign(units, capacityKw >= 200 ? { energy: 'MWh', kwhPerUnit: 1000 } : { energy: 'kWh', kwhPerUnit: 1 });
}

/** @param {number | null} kw */
export const power = kw => (kw === null ? '–' : `${figure(kw / units.kwPerUnit)} ${units.power}`);

/** @param {number | null} kwh */
export const energy = kwh => (kwh === null ? '–' : `${figure(kwh / units.kwhPerUnit)} ${units.energy}`);

/** @param {number} m3s */
export const flow = m3s => `${figure(m3s)} m³/s`;

/** @param {number | null} eur */
export const money = eur => (eur === null ? '–' : `${Math.round(eur).toLocaleString('en')} EUR`);

/** @param {number | null} share */
export const percent = share => (share === null ? '–' : `${Math.round(100 * share)} %`);

/**
 * @param {string | number} time
 * @param {Intl.DateTimeFormatOptions} parts
 */
export function local(time, parts) {
  const key = clock.zone + JSON.stringify(parts);
  const format = times.get(key) ?? new Intl.DateTimeFormat('en-GB', { timeZone: clock.zone, ...parts });
  times.set(key, format);
  return format.format(new Date(time)).replaceAll(',', '');
}

/** @param {string | number | null} time */
export const when = time =>
  time === null
    ? '–'
    : local(time, {
        weekday: 'short',
        day: 'numeric',
        month: 'short',
        hour: '2-digit',
        minute: '2-digit',
        year: Math.abs(new Date(time).getTime() - clock.nowMs) > 4000 * HOUR_MS ? 'numeric' : undefined,
      });

/** @param {string | null} time */
export function ago(time) {
  if (time === null) return 'never';
  const hours = (clock.nowMs - Date.parse(time)) / HOUR_MS;
  if (hours < 1 / 60) return 'up to date';
  if (hours < 1) return `${Math.round(hours * 60)} min ago`;
  if (hours < 48) return `${Math.round(hours)} h ago`;
  return `${Math.round(hours / 24)} days ago`;
}

/** @type {Record<string, string>} */
export const LIMITS = {
  flow: 'Limited by the river',
  capacity: 'At full load',
  cut_in: 'Stopped: too little water',
  residual_flow: 'Stopped: residual flow',
  flood: 'Stopped: flood',
  outage: 'Planned outage',
};
