import { type App, ElementList, readForm } from 'domcast';

export const about = {
  title: 'Other libraries',
  summary: 'Bootstrap, Shoelace, flatpickr and Tom Select in one live page.',
  group: 'Browser',
};

const LIBRARIES = {
  bootstrap: new URL('../', import.meta.resolve('bootstrap')),
  shoelace: new URL('../cdn/', import.meta.resolve('@shoelace-style/shoelace')),
  flatpickr: new URL('./', import.meta.resolve('flatpickr')),
  'tom-select': new URL('../', import.meta.resolve('tom-select')),
};

export default function (app: App): void {
  for (const [name, folder] of Object.entries(LIBRARIES)) app.static(`/gallery/${name}`, folder);

  app.page('/gallery/libraries', new URL('./libraries.html', import.meta.url), (session) => {
    const { document } = session;
    const list = document.querySelector('ul')!;
    const trips = new ElementList<{ place: unknown; date: string }>(list);
    const [form, modal] = [document.querySelector('form')!, document.querySelector('.modal')!];
    const placeOf = (trip: Element): string => trip.querySelector('strong')!.textContent;
    const say = (text: string): void => document.querySelector('output')!.replaceChildren(text);
    let cancelling: Element | undefined;
    trips.setElementValues([
      { place: 'Lisbon', date: '2027-04-12' },
      { place: 'Kyoto', date: '2027-10-03' },
    ]);

    form.addEventListener('submit', () => {
      const { place, urgent } = readForm(form);
      trips.insertElementAt(urgent ? 0 : trips.getLength(), { place, date: '2027-01-01' });
      form.reset();
      say(`${place} is on the list.`);
    });
    list.addEventListener('change', ({ target }) => {
      const trip = (target as Element).closest('li')!;
      const names = Array.from(trip.querySelector('select')!.selectedOptions, ({ value }) => value);
      say(`${placeOf(trip)} on ${trip.querySelector('input')!.value}, with ${names.join(' and ') || 'nobody yet'}.`);
    });
    list.addEventListener('sl-select', (event) => {
      const { item } = (event as CustomEvent<{ item: Element }>).detail;
      const trip = item.closest('li')!;
      if (item.getAttribute('value') === 'first') return list.prepend(trip);
      cancelling = trip;
      modal.querySelector('h2')!.textContent = `Cancel the trip to ${placeOf(trip)}?`;
      return session.call(modal, 'show');
    });
    modal.querySelector('.btn-danger')!.addEventListener('click', () => cancelling?.remove());
  });
}
