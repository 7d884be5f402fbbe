import { type App, populateForm, setOptions, validateForm } from 'domcast';
import { z } from 'zod';

export const about = {
  title: 'Form helpers',
  summary: 'Fill a form from an object, and check it with a Zod schema.',
  group: 'Forms',
};

const ROOMS = new Map([
  ['loft', 'Loft'],
  ['garden', 'Garden room'],
  ['cabin', 'Cabin'],
]);

const Booking = z.object({
  name: z.string().trim().min(1, 'Enter your name.'),
  email: z.email('Enter an address such as ada@example.com.'),
  room: z.enum([...ROOMS.keys()], 'Choose a room.'),
  nights: z
    .int('Enter a whole number of nights.')
    .min(1, 'Stay at least one night.')
    .max(14, 'Stay at most 14 nights.'),
  breakfast: z.boolean(),
});

export default function (app: App): void {
  app.page('/gallery/forms', new URL('./forms.html', import.meta.url), ({ document }) => {
    const form = document.querySelector('form')!;
    const result = document.querySelector('output')!;
    setOptions(form.querySelector('select')!, [['', 'Choose…'], ...ROOMS], { sort: true });

    document.querySelector('#example')!.addEventListener('click', () => {
      populateForm(form, { name: 'Ada Lovelace', email: 'ada@example.com', room: 'loft', nights: 3, breakfast: true });
    });
    form.addEventListener('submit', async () => {
      const checked = await validateForm(form, Booking);
      result.textContent = checked.issues ? '' : `Booked: ${JSON.stringify(checked.value, null, 1)}`;
    });
  });
}
