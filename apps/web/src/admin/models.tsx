import { useQuery } from '@tanstack/react-query';
import { modelsQuery } from '../api/queries';
import { t, tIfKnown } from '../language/messages';
import { modelName } from '../parts/cards';
import { Facts } from '../parts/facts';
import { Loaded } from '../parts/notices';

const code = (...parts: string[]) => <code>{parts.filter(Boolean).join(' ')}</code>;

export function Models() {
  return (
    <>
      <p className="muted">{t('models.intro')}</p>
      <Loaded query={useQuery(modelsQuery)}>
        {(models) =>
          models.map((model) => (
            <details className="fold" key={model.id}>
              <summary>
                {modelName(model.id)}{' '}
                <small>{tIfKnown(`model.${model.id}.description`) ?? model.description}</small>
              </summary>
              <Facts
                rows={[
                  [t('statement.identifier'), [code(model.id)]],
                  [t('models.extends'), [model.extends && modelName(model.extends)]],
                  [
                    t('models.datastreams'),
                    Object.entries(model.datastreams).map(([id, { occurs, formats = [] }]) =>
                      code(id, `(${occurs})`, formats.map(({ mimeType }) => mimeType).join(', ')),
                    ),
                  ],
                  [
                    t('models.relations'),
                    model.relations.map(({ predicate, target = '*', occurs }) =>
                      code(predicate, '→', target, `(${occurs})`),
                    ),
                  ],
                  [
                    t('manage.members'),
                    model.members.map(({ models: allowed = ['*'], occurs }) =>
                      code(allowed.join(' | '), `(${occurs})`),
                    ),
                  ],
                  [t('models.disseminators'), model.disseminators.map((name) => code(name))],
                ]}
              />
            </details>
          ))
        }
      </Loaded>
    </>
  );
}
