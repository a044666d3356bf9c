apiVersion: apps/v1
kind: Deployment
metadata:
  name: certiblock-optimizer
spec:
  selector:
    matchLabels: { app.kubernetes.io/component: optimizer }
  strategy:
    rollingUpdate: { maxUnavailable: 0 }
  template:
    metadata:
      labels: { app.kubernetes.io/component: optimizer }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9411" }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Longer than --drain-delay and --drain-timeout together.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/component: optimizer }
      containers:
        - name: optimizer
          image: certiblock
          command: [certiblock-optimizer]
          args:
            - --listen=0.0.0.0:7412
            - --health=0.0.0.0:8411
            - --metrics=0.0.0.0:9411
            - --tls-cert=/etc/certiblock/tls/tls.crt
            - --tls-key=/etc/certiblock/tls/tls.key
            - --tls-client-ca=/etc/certiblock/tls/ca.crt
            - --checker=certiblock-checker:7411
            - --checker-tls-ca=/etc/certiblock/tls/ca.crt
            - --checker-tls-cert=/etc/certiblock/tls/tls.crt
            - --checker-tls-key=/etc/certiblock/tls/tls.key
            - --max-concurrent=4
            - --max-memory-mib=3072
            - --max-connection-age=60
            - --drain-delay=5
            - --drain-timeout=30
          ports:
            - { name: grpc, containerPort: 7412 }
            - { name: health, containerPort: 8411 }
            - { name: metrics, containerPort: 9411 }
          startupProbe:
            grpc: { port: 8411 }
            periodSeconds: 2
            failureThreshold: 30
          readinessProbe:
            grpc: { port: 8411 }
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            grpc: { port: 8411 }
            periodSeconds: 20
            timeoutSeconds: 10
          resources:
            requests: { cpu: "2", memory: 4Gi }
            limits: { cpu: "2", memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /etc/certiblock/tls, readOnly: true }
      volumes:
        - name: tls
          secret: { secretName: certiblock-optimizer-tls, defaultMode: 288 } # 0440
---
# Headless: clients resolve every pod and take turns over them (round_robin). A cluster IP would
# pin each long-lived HTTP/2 connection to one pod.
apiVersion: v1
kind: Service
metadata:
  name: certiblock-optimizer
spec:
  clusterIP: None
  selector: { app.kubernetes.io/component: optimizer }
  ports:
    - { name: grpc, port: 7412, targetPort: grpc }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: certiblock-optimizer
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: certiblock-optimizer }
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: certiblock-optimizer
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/component: optimizer }
