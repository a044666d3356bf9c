apiVersion: apps/v1
kind: Deployment
metadata:
  name: certiblock-checker
spec:
  selector:
    matchLabels: { app.kubernetes.io/component: checker }
  strategy:
    rollingUpdate: { maxUnavailable: 0 }
  template:
    metadata:
      labels: { app.kubernetes.io/component: checker }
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
            matchLabels: { app.kubernetes.io/component: checker }
      containers:
        - name: checker
          image: certiblock-checker
          command: [certiblock-server]
          args:
            - --listen=0.0.0.0:7411
            - --health=0.0.0.0:8411
            - --metrics=0.0.0.0:9411
            - --tls-cert=/etc/certiblock/tls/tls.crt
            - --tls-key=/etc/certiblock/tls/tls.key
            - --tls-client-ca=/etc/certiblock/tls/ca.crt
            - --signing-key=/etc/certiblock/signing/signing-key.pem
            - --trust-key=/etc/certiblock/trust/trusted-keys.pem
            - --max-concurrent=4
            - --max-memory-mib=3072
            - --max-connection-age=60
            - --drain-delay=5
            - --drain-timeout=30
          ports:
            - { name: grpc, containerPort: 7411 }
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
            - { name: trust, mountPath: /etc/certiblock/trust, readOnly: true }
            - { name: signing, mountPath: /etc/certiblock/signing, readOnly: true }
      volumes:
        - name: tls
          secret: { secretName: certiblock-checker-tls, defaultMode: 288 } # 0440
        - name: trust
          secret: { secretName: certiblock-trusted-keys }
        - name: signing
          secret: { secretName: certiblock-signing-key, defaultMode: 288 } # 0440
---
# Headless: clients resolve every pod and take turns over them (round_robin). A cluster IP would
# pin each long-lived HTTP/2 connection to one pod.
apiVersion: v1
kind: Service
metadata:
  name: certiblock-checker
spec:
  clusterIP: None
  selector: { app.kubernetes.io/component: checker }
  ports:
    - { name: grpc, port: 7411, targetPort: grpc }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: certiblock-checker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: certiblock-checker }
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
  name: certiblock-checker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/component: checker }
---
# For the oracle alone, which may not even reach DNS and reads this address from its environment.
apiVersion: v1
kind: Service
metadata:
  name: certiblock-checker-ip
spec:
  selector: { app.kubernetes.io/component: checker }
  ports:
    - { name: grpc, port: 7411, targetPort: grpc }
