# kubectl apply -k deploy/kubernetes, once the Secret "pilework" exists. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: pilework
images:
  - name: pilework
    # Where you pushed the image.
    newName: registry.example.com/pilework
    newTag: 0.3.1
resources:
  - settings.yaml
  - store.yaml
  - gateway.yaml
  - worker.yaml
