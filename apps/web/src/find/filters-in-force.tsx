import { choicesIn } from '@scrinium/model';
import { useQuery } from '@tanstack/react-query';
import { Link, useSearchParams } from 'react-router';
import { objectQuery } from '../api/queries';
import { t } from '../language/messages';
import { useFacets } from './facet-names';
import { addressWith, filterIn, NO_YEARS, type SearchFilter, toggled } from './search-filter';
import { rangeText } from './year-facet';

/** On a phone the facets are folded away, and without hits there may be none. */
export function FiltersInForce() {
  const filter = filterIn(useSearchParams()[0]);
  const choices = choicesIn(filter.facet);
  const facets = useFacets([...choices.keys()]);
  const years = rangeText(filter);
  return (
    <ul className="chips filters" aria-label={t('search.filters')}>
      {filter.collection && <CollectionChip pid={filter.collection} without={{ collection: undefined }} />}
      {years && <Chip title={t('facet.year')} name={years} without={NO_YEARS} />}
      {facets.flatMap(({ name, title, nameOf = String }) =>
        choices.get(name)?.map((value) => {
          const choice = `${name}:${value}`;
          const without = toggled(filter, choice);
          return name === 'collection' ? (
            <CollectionChip key={choice} pid={value} without={without} />
          ) : (
            <Chip key={choice} title={title} name={nameOf(value)} without={without} />
          );
        }),
      )}
    </ul>
  );
}

function CollectionChip({ pid, without }: { pid: string; without: SearchFilter }) {
  const label = useQuery(objectQuery(pid)).data?.label;
  return <Chip title={t('model.Collection')} name={label ?? pid} without={without} />;
}

function Chip({ title, name, without }: { title: string; name: string; without: SearchFilter }) {
  const [search] = useSearchParams();
  return (
    <li>
      <Link
        to={addressWith(search, without)}
        rel="nofollow"
        aria-label={t('action.remove-named', { name: `${title}: ${name}` })}
      >
        {title}: <bdi>{name}</bdi> ×
      </Link>
    </li>
  );
}
