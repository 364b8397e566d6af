import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { RouterProvider } from 'react-router';
import { queryClient } from './api/queries';
import { router } from './app';
import { hasMessages } from './language/messages';
import { ignoreSecondClicks } from './parts/buttons';
import { Broken } from './parts/missing';
import './styles/base.css';
import './styles/layout.css';
import './styles/forms.css';
import './styles/record.css';
import './styles/objects.css';
import './styles/hits.css';
import './styles/reader.css';
import './styles/deposit.css';
import './styles/documents.css';
import './styles/teams.css';
import './styles/tree.css';
import './styles/batches.css';
import './styles/statistics.css';

ignoreSecondClicks();
// Back after signing out must not bring the account's pages back from the browser's memory.
addEventListener('pageshow', ({ persisted }) => persisted && location.reload());

createRoot(document.getElementById('root') ?? document.body).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      {hasMessages ? <RouterProvider router={router} useTransitions={false} /> : <Broken />}
    </QueryClientProvider>
  </StrictMode>,
);
