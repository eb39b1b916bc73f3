import { get } from './api.js';
import { h } from './dom.js';
import { flow, power } from './format.js';
import { siteAddress } from './parts.js';
import { reliefLayer } from './relief.js';

/** With more sites than this, markers have no permanent labels and the Tab key skips them. */
const MOST_LABELLED_SITES = 12;

/** Rivers and catchments from the service's own geometry; tiles only if they are configured. */
export class FleetMap {
  element = h('div', { id: 'map' });
  /** @type {import('leaflet').Map | null} */
  #map = null;
  #markers = L.featureGroup();
  #drawn = '';

  /**
   * @param {import('./api.js').Site[]} sites
   * @param {import('./api.js').Service} service
   */
  async show(sites, service) {
    const appearance = JSON.stringify(sites.map(site => [site.id, site.open_alerts > 0, site.stale !== null]));
    this.sites = new Map(sites.map(site => [site.id, site]));
    if (appearance === this.#drawn) return;
    this.#drawn = appearance;
    this.#markers.clearLayers();
    const few = sites.length <= MOST_LABELLED_SITES;
    for (const site of sites) {
      if (site.lon !== null) this.#markers.addLayer(this.#marker(site, site.lon, few));
    }
    this.element.hidden = !this.#map && this.#markers.getLayers().length === 0;
    if (!this.#map && !this.element.hidden) await this.#create(service);
    this.#thinLabels();
  }

  /** @param {import('./api.js').Service} service */
  async #create({ map_tiles: tiles, map_credit: credit }) {
    const map = L.map(this.element, { scrollWheelZoom: false, zoomSnap: 0.25, attributionControl: tiles !== null });
    this.#map = map;
    if (tiles) L.tileLayer(tiles, { attribution: h('span', {}, credit).outerHTML }).addTo(map);
    const land = L.geoJSON(await get('map'), {
      interactive: false,
      style: feature =>
        feature?.geometry.type === 'Polygon'
          ? { className: 'catchment', weight: 1 }
          : { className: 'river', weight: Math.min(0.8 + Math.sqrt(feature?.properties.area_km2) / 5, 4) },
    });
    map.fitBounds(this.#markers.getBounds().extend(land.getBounds()), { padding: [24, 24], maxZoom: 14 });
    map
      .addLayer(land)
      .addLayer(this.#markers)
      .addControl(L.control.scale({ imperial: false }));
    map.on('zoomend', () => this.#thinLabels());
    this.#thinLabels();
    if (!tiles) (await get('relief')).forEach(relief => reliefLayer(relief).addTo(map));
  }

  /**
   * A label stands right of its marker, or else left of it. If it would cover something on both sides, it waits for a
   * closer zoom, and its marker keeps the name as a title.
   */
  #thinLabels() {
    const frame = this.element.getBoundingClientRect();
    const taken = [...this.element.querySelectorAll('.pin, .leaflet-control')].map(one => one.getBoundingClientRect());
    /** @param {DOMRect} box */
    const isFree = box =>
      box.left >= frame.left &&
      box.right <= frame.right &&
      !taken.some(
        other => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom,
      );
    this.element.querySelectorAll('.leaflet-tooltip').forEach(label => {
      label.classList.remove('left');
      label.classList.toggle('left', !isFree(label.getBoundingClientRect()));
      const box = label.getBoundingClientRect();
      label.classList.toggle('crowded', !isFree(box));
      if (isFree(box)) taken.push(box);
    });
  }

/**
   * @param {import('./api.js').Site} site
   * @param {number} lon
   * @param {boolean} few
   */
  #marker({ id, name, kind, lat, open_alerts: alerts, stale }, lon, few) {
    const troubled = alerts > 0 || stale !== null;
    const icon = L.divIcon({
      className: `pin ${kind}${troubled ? ' troubled' : ''}`,
      html: troubled ? '!' : '',
      iconSize: [16, 16],
    });
    const label = () => {
      const site = this.sites?.get(id);
      if (few || !site) return h('span', {}, name);
      const reading = kind === 'gauge' ? flow(site.flow_m3s) : power(site.power_kw);
      return h('span', {}, `${name}: ${reading}`);
    };
    const open = () => location.assign(siteAddress(id));
    return L.marker([lat, lon], { icon, title: name, keyboard: few })
      .bindTooltip(label, { permanent: few, direction: 'right', offset: [4, 0] })
      .on('click', open)
      .on('keypress', event => event.originalEvent.key === 'Enter' && open());
  }
}
